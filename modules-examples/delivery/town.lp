van(red; blue). diesel(red).
parcel(1,centre). parcel(2,harbour). parcel(3,harbour).
clean(centre).
