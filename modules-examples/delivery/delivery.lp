% Each parcel goes on one van.
{ load(P,V) : van(V) } = 1 :- parcel(P,_).

% The districts that a van must visit.
visits(V,D) :- load(P,V), parcel(P,D).

% Diesel vans stay out of the clean zone.
banned(V,D) :- diesel(V), clean(D).
:- visits(V,D), banned(V,D).

% Make as few stops as possible.
:~ visits(V,D). [1,V,D]

#show load/2.
