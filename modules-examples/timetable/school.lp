course(algebra;biology;chemistry).
slot(1..3).
teaches(ada,algebra). teaches(ada,biology). teaches(ben,chemistry).
away(ada,3).
dislikes(ben,1).
