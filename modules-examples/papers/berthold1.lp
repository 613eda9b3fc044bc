% Berthold 2022, Example 1.
a :- p, q.
q :- not p.
{p}.
