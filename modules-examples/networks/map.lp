town(ash; birch; cedar; dale).
road(ash,birch). road(birch,ash). road(dale,cedar).
rail(ash,cedar). rail(cedar,dale).
