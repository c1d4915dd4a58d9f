# A beam problem for solwriter. Solve it with:  solwriter solve THIS-FILE -o solution.pdf
# For completion in an editor, run 'solwriter schema > problem.schema.json' and point the editor at that file.

title: Overhanging beam with a uniform load

# Name and position of each point, from left to right. The first and last are the ends.
# Maths is typed as on paper: 2L/3, L-b, wL^2/2. Numbers may have units: 4 m, 10 kN/m, 2 kip.
points: {A: 0, B: L, C: 2L, D: 3L}

# pin, roller, fixed or guided; or {type: spring, k: k}, {type: pin, k_theta: k}, {type: roller, settlement: d}
supports: {A: pin, C: roller}

# hinges: [B]

# Forces act down unless they say 'direction: up'. Couples must say cw or ccw.
loads:
  - {distributed: w, from: A, to: C}    # or [w_0, w_1], or a function such as w_0 sin(pi x/L)
  - {force: wL/2, at: D}
  # - {moment: M_0, at: B, direction: ccw}
  # - {distributed_moment: m_0, from: A, to: B, direction: cw}

# EI: 2EI                               # or steps: [{from: A, to: B, value: 2EI}, {from: B, to: D, value: EI}]

# Reactions (A_y), M_B, V_B, theta_B, y_B, y_max, M_max, V_max, sigma_max, or V(x), M(x), theta(x), y(x).
find: [A_y, C_y, theta_A, y_B, y_D]

# The problem is solved in symbols, and these go in last.
# given: {L: 2 m, w: 10 kN/m, E: 200 GPa, I: 80e6 mm^4}

# options: {methods: [model-formulas, conjugate-beam], layout: equations, digits: 3}
