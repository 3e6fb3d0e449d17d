# Painlevé's equations: the number of each in the NIST Digital Library of Mathematical Functions (DLMF),
# and the values of its parameters there. The tests verify each.
Transcendents := table([
    "6.3" = ["32.2.E1", table([])],
    "6.6" = ["32.2.E2", table(["alpha" = -a])],
    "6.171" = ["32.2.E3", table(["alpha" = -b, "beta" = -c, "gamma" = -a, "delta" = -d])],
    "6.147" = ["32.2.E4", table(["alpha" = -a, "beta" = -b/2])],
    "6.207" = ["32.2.E5", table(["alpha" = -a/2, "beta" = -b/2, "gamma" = -c/2, "delta" = -d/2])],
    "6.217" = ["32.2.E6", table(["alpha" = -a/2, "beta" = -b/2, "gamma" = -c/2, "delta" = -d/2])]
]):
