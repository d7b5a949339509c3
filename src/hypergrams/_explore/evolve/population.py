"""What the evolution has met: the front by proved bounds, and the front by estimates."""

from itertools import compress

import numpy as np

from hypergrams._explore.find import EMPTY_TABLE, FindData, Profile, leading, matched


class Front:
    """One find for each profile that nothing has beaten so far.

    Attributes:
        table: The keys of `finds`, in order. It is replaced and never changed, as steps hold it.
    """

    def __init__(self) -> None:
        self.finds: dict[Profile, FindData] = {}
        self.table = EMPTY_TABLE
        self._leaders: list[Profile] | None = None

    def offer(self, find: FindData, profile: Profile) -> None:
        """Take in a find and drop those it beats, unless it is not contextual or one is as good."""
        if profile.negated_error == 0 or matched(profile, self.table):
            return
        beaten = np.asarray((self.table >= profile).all(axis=1))
        for loser in list(compress(self.finds, beaten)):
            del self.finds[loser]
        self.finds[profile] = find
        self.table = np.vstack([self.table[~beaten], profile])
        self._leaders = None

    @property
    def leaders(self) -> list[Profile]:
        """The `leading` profiles, which are computed again only after a change."""
        if self._leaders is None:
            self._leaders = leading(self.finds)
        return self._leaders


class Population:
    """Estimates steer the evolution, and only what is in `proved` is ever reported.

    Attributes:
        estimated: The front of the finds by their lower bounds, together with the candidates by
            their estimates. In it the candidates are those whose `lower` is 0.
    """

    def __init__(self) -> None:
        self.proved, self.estimated = Front(), Front()

    def add(self, finds: list[FindData], candidates: list[FindData]) -> None:
        for find in finds:
            self._settle_candidate(find)
            self.proved.offer(find, find.profile)
            self.estimated.offer(find, find.profile)
        for candidate in candidates:
            self.estimated.offer(candidate, candidate.profile_with(candidate.upper))

    def candidates(self) -> list[FindData]:
        """The candidates among the leaders, or if there are none, all. The best come first."""
        finds = self.estimated.finds
        waiting = sorted(profile for profile, find in finds.items() if find.lower == 0)
        leaders = [profile for profile in self.estimated.leaders if finds[profile].lower == 0]
        return [finds[profile] for profile in leaders or waiting]

    def _settle_candidate(self, find: FindData) -> None:
        """Replace or drop the candidate, if any, whose proof gave this find."""
        entries = self.estimated.finds
        for profile, other in entries.items():
            if other.lower == 0 and (other.labels, other.members) == (find.labels, find.members):
                if profile == find.profile:
                    entries[profile] = find
                else:
                    self._drop_overestimate(profile)
                return

    def _drop_overestimate(self, dropped: Profile) -> None:
        """Build `estimated` again without this entry, so that the finds it beat come back."""
        rest = [entry for entry in self.estimated.finds.items() if entry[0] != dropped]
        self.estimated = Front()
        for profile, find in [*self.proved.finds.items(), *rest]:
            self.estimated.offer(find, profile)
