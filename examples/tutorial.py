"""From a hypergram to a labelling, a certified degree, a picture and a noisy experiment.

Run it with `python examples/tutorial.py`. It writes doily.cert.json and doily.svg in the current
folder. Each `# %%` starts a cell, so it also opens as a notebook in Jupytext or VS Code.
"""

# %% A hypergram has vertices and contexts, and no Pauli words yet.
# This one is the doily: the vertices are the pairs among six letters, and a context is three
# disjoint pairs. The graph G says which vertices anticommute: here, pairs with a common letter.
# These are all the vertices that share no context, which is also the default if G is left out.
from itertools import combinations

import stim

import hypergrams as hg

pairs = ["".join(pair) for pair in combinations("abcdef", 2)]
contexts = [triple for triple in combinations(pairs, 3) if len(set("".join(triple))) == 6]
graph = [(u, v) for u, v in combinations(pairs, 2) if set(u) & set(v)]
hypergram = hg.Hypergram(contexts, graph)
print(f"{len(hypergram.vertices)} vertices, {len(hypergram.contexts)} contexts")

# %% Algorithm 1 labels it with Pauli words, on the fewest qubits.
labelling = hg.label(hypergram)
print(f"On {labelling.qubits} qubits:", *(f"{v}={word}" for v, word in labelling.labels.items()))

# %% The degree is the fewest contexts that a classical assignment leaves unsatisfied.
# The certificate holds the evidence for both bounds, and anyone can check it.
result = hg.degree(hypergram, save="doily.cert.json")
verdict = hg.verify("doily.cert.json", hypergram)
print(result, "certificate valid:", verdict.valid)

# %% The picture doubles the negative contexts, and dashes the unsatisfied ones.
print("Unsatisfied:", hg.structure(result).shape)
hg.draw(result, "doily.svg")


# %% The experiment has one circuit for each context, and works in any state.
# Without noise chi is the number of contexts. Noise lowers it, in the end below the bound.
def with_noise(circuit: stim.Circuit, chance: float) -> stim.Circuit:
    """Depolarise after every two-qubit gate."""
    noisy = stim.Circuit()
    for step in circuit:
        noisy.append(step)
        if stim.gate_data(step.name).is_two_qubit_gate:
            noisy.append("DEPOLARIZE2", step.targets_copy(), chance)
    return noisy


# Strong noise also makes an outcome depend on its context, and `score` warns of that.
print("Noncontextual theories give chi <=", result.noncontextual_bound)
for chance in 0, 0.02, 0.2:
    samples = [
        with_noise(circuit, chance).compile_sampler(seed=seed).sample(2000)
        for seed, circuit in enumerate(hg.circuits(result))
    ]
    score = hg.score(result, samples)
    outcome = f"violated by {score.sigmas:.0f} sigma" if score.violates else "not violated"
    print(f"noise {chance:.0%}: chi = {score.chi:.2f} +- {score.standard_error:.2f}, {outcome}")

# %% As a nonlocal game, quantum players always win it, and classical players cannot.
print(hg.game(result))
