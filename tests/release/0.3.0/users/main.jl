include("tables.jl")
table = sdc_tables.find_table(2, "LEGENDRE", "RADAU-RIGHT", "MIN_SR_FLEX", 2)
println(table.evidence, " ", table.sweeps, " ", size(table.Q_real_blocks))
println(sdc_tables.QDelta_for_sweep(table, 9)[2, 2], " ", table.dense[1, 2])
