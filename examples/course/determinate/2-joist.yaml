title: Timber floor joist
points: {A: 0, B: 6 ft, C: 12 ft}
supports: {A: pin, C: roller}
loads:
  - {distributed: 60 lb/ft, from: A, to: C}
E: 1,900,000 psi
section: {shape: rectangle, width: 1.5 in, depth: 9.25 in, strength: 1200 psi}
find: [y_B, sigma_max]
