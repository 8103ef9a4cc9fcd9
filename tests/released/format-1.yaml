fdsl: 1
title: One analysis of each common kind, as format 1 first stored it
constants: {typical: 44 MPa, gamma: 1}
variables:
  a0: {distribution: lognormal, mean: 0.5, cov: 0.5}
  C: {distribution: lognormal, mean: 1.25e-13, cov: 0.63}
influence_lines:
  midspan: {type: beam, spans: [24 m], at: 12 m, effect: moment, section_modulus: 0.045 m^3}
traffic:
  road: {lanes: [{influence_line: midspan, mix: EN1991-2/FLM4/medium, vehicles_per_year: 5e5}]}
spectra:
  stress: {type: rayleigh, mode: typical, cycles_per_year: 365 * 600}
  lorries: {type: traffic, traffic: road}
sn_curves:
  eurocode: {code: EN1993-1-9, class: 80}
  aashto: {code: AASHTO, class: C}
cracks:
  flange: {geometry: {type: formula, Y: 1}, initial_size: a0, critical_size: 50, growth: {type: paris, C: C, m: 3}}
techniques:
  ultrasonic: {catalogue: Chung/ultrasonic, cost: 1.5}
evidence:
  - {type: no_find, time: 10, spectrum: stress}
limit_states:
  fatigue: log(cycles_to_failure(flange, stress) / cycles(stress))
analyses:
  beta: {type: reliability, time: [15, 25], target_beta: 3.1}
  life: {type: life, damage: "damage(eurocode, lorries)", age: 20}
  values: {type: evaluate, time: 50, expressions: {D: "damage(eurocode, lorries)"}}
  size: {type: crack_size, spectrum: stress, time: 20, samples: 5000}
  ranges: {type: spectrum, spectrum: lorries, curve: eurocode, classes: 4}
  by_lambda: {type: lambda_check, spectrum: lorries, curve: eurocode, gamma_mf: 1.35}
  by_aashto: {type: aashto_check, spectrum: lorries, curve: aashto}
  dates: {type: next_inspections, spectrum: stress, service_life: 20, target_beta: 3.1, samples: 2e4}
  interval: {type: inspection_interval, spectrum: stress, intervals: [2, 4], failure_cost: 2e4, samples: 2e4}
  plan: {type: inspection_schedule, spectrum: stress, service_life: 25, repair_cost: 10, failure_cost: 1e4, times: [15, 20], samples: 2e4}
