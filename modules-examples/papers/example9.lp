% Gonçalves et al. 2019, Example 9: b is an input.
#external b.
a :- b.
