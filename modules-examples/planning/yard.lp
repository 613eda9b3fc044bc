% A robot on a line of cells carries a crate from the first cell to the last.
#const cells = 3.
#const horizon = 5.
cell(1..cells).
step(1..horizon).
action(go(-1); go(1); lift; drop).
