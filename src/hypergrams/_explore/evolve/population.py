"""What the evolution has met: the front that is proved, and the front that it hopes for."""

import numpy as np
from numpy.typing import NDArray

from hypergrams._explore.find import FindData, Profile, leading, matched, profile_table


class Front:
    """One find for each profile that nothing has beaten so far."""

    def __init__(self) -> None:
        self.finds: dict[Profile, FindData] = {}
        self.table: NDArray[np.float64] = profile_table([])
        self._leaders: list[Profile] | None = []

    def offer(self, find: FindData, profile: Profile) -> None:
        if not profile.negated_error or matched(profile, self.table):
            return
        beaten = np.asarray((self.table >= profile).all(axis=1))
        for loser in [known for known, lost in zip(self.finds, beaten, strict=True) if lost]:
            del self.finds[loser]
        self.finds[profile] = find
        self.table = np.vstack([self.table[~beaten], profile])
        self._leaders = None

    @property
    def leaders(self) -> list[Profile]:
        if self._leaders is None:
            self._leaders = leading(self.finds)
        return self._leaders


class Population:
    """Estimates steer the search, and only what is in `proved` is ever reported.

    Attributes:
        hoped: The front of the finds by their lower bounds, and the hopes by their estimates.
    """

    def __init__(self) -> None:
        self.proved, self.hoped = Front(), Front()

    def add(self, finds: list[FindData], hopes: list[FindData]) -> None:
        for find in finds:
            self._withdraw(find)
            self.proved.offer(find, find.profile)
            self.hoped.offer(find, find.profile)
        for hope in hopes:
            self.hoped.offer(hope, hope.profile_with(hope.upper))

    def unproved(self) -> list[FindData]:
        """The hopes: the leaders from the best down, or if they are all proved, the others."""
        for profiles in self.hoped.leaders, sorted(self.hoped.finds):
            if hopes := [
                find for find in map(self.hoped.finds.__getitem__, profiles) if not find.lower
            ]:
                return hopes
        return []

    def _withdraw(self, find: FindData) -> None:
        """Drop the hope that a find settles. If it promised too much, what it hid comes back."""
        for profile, hope in self.hoped.finds.items():
            if (hope.lower, hope.labels, hope.members) != (0, find.labels, find.members):
                continue
            if profile == find.profile:
                self.hoped.finds[profile] = find
                return
            rest = [entry for entry in self.hoped.finds.items() if entry[0] != profile]
            self.hoped = Front()
            for profile, other in [*self.proved.finds.items(), *rest]:
                self.hoped.offer(other, profile)
            return
