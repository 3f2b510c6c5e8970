import tables

table = tables.find_table(2, "LEGENDRE", "RADAU-RIGHT", "MIN_SR_FLEX", K=2)
print(list(tables.TABLES), table.evidence, table.sweeps, table.Q_real_blocks.shape)
print(tables.QDelta_for_sweep(table, 9)[1, 1], table.dense[0, 1])
