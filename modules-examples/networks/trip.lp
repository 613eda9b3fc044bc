% Start in one town, and miss none.
{ start(X) : town(X) } = 1.
:- town(X), not drivable(X), not by_train(X).
