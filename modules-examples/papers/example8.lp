% Gonçalves et al. 2019, Example 8: b is hidden.
a.
{b}.
#show a/0.
