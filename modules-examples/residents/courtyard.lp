% There is room for two of the three.
:- pool, tennis, garden.
