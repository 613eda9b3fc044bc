% part(Kind, Part, Price) for each of the bicycles to build.
#const orders = 1.
order(1..orders).
part(frame, steel, 200). part(frame, carbon, 900).
part(brake, rim, 40).    part(brake, disc, 120).
part(wheel, road, 150).  part(wheel, gravel, 180).
extra(rack, 45). extra(motor, 600). extra(lights, 30).
needs(motor, (disc; lights)).
needs(gravel, disc).
excludes(carbon, (rack; motor)).
budget(1200).
