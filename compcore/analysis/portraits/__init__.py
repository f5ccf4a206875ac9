"""Pictures of the phase space at one parameter point, as datasets."""
