% The mother passes on one of her two alleles (Aguado et al. 2017, Example 1).
ma; mb.
a :- ma.
b :- mb.
