"""What a row of the table comes to."""

HOLDS = "holds"
IMPLICIT = "holds under an implicit condition"
SLIP = "slip"
FOLLOWS = "follows from another row"
DIFFERS = "differs"
REFUSED = "refused"
EXCUSED = {"implicit": IMPLICIT, "slip": SLIP, "follows": FOLLOWS}
