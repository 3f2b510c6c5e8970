include("tables.jl")
table = sdc_tables.find_table(2, "LEGENDRE", "RADAU-RIGHT", "MIN_SR_FLEX", 2)
println(table.evidence, " ", table.sweeps, " ", table.Q_eigenvectors[1, 1], table.Q_eigenvalues[1])
println(sdc_tables.QDelta_for_sweep(table, 9)[2, 2], " ", table.dense[1, 2])
