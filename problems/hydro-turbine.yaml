format: 1
title: A small hydro scheme
topic: Fittings, tanks and jets
difficulty: 2
statement: |
  A penstock takes {penstock.flow_rate} of {fluid} at {temperature} from a lake at an elevation of {lake.elevation} to a turbine, which
  discharges to a river at {river.elevation}. The penstock is {penstock.length} of {material} pipe (ε = {penstock.roughness}) with a bore of
  {penstock.diameter}. The loss coefficients of its intake, bends, valve and outfall add up to {penstock.loss_coefficient}.
  The turbine is {penstock.efficiency} efficient. Find the head across the turbine, and the power that it gives.
given:
  fluid: water
  temperature: 10 °C
  material: riveted steel
nodes:
  lake: {kind: tank, elevation: 310 m}
  river: {kind: tank, elevation: 225 m}
pipes:
  penstock:
    {from: lake, to: river, length: 400 m, diameter: 600 mm, flow_rate: 1.10 m³/s, loss_coefficient: 3.5, efficiency: 86%}
ask:
  penstock.velocity: {prompt: Velocity in the penstock}
  penstock.head_loss: {prompt: Head lost to pipe friction}
  penstock.minor_loss: {prompt: Head lost in the fittings}
  penstock.turbine_head: {prompt: Head across the turbine}
  penstock.turbine_power: {unit: kW, prompt: Power that the turbine gives}
vary:
  penstock.flow_rate: {from: 0.80 m³/s, to: 1.30 m³/s, step: 0.05 m³/s}
  penstock.length: {from: 300 m, to: 500 m, step: 20 m}
  lake.elevation: {from: 295 m, to: 340 m, step: 5 m}
  penstock.efficiency: {from: 82%, to: 90%, step: 2%}
examples:
  - answers:
      penstock.velocity: 3.89 m/s
      penstock.head_loss: 13.5 m
      penstock.minor_loss: 2.70 m
      penstock.turbine_head: 68.8 m
      penstock.turbine_power: 638 kW
    expect: correct
  - answers: {penstock.turbine_head: 68.8 m, penstock.turbine_power: 742 kW}
    expect: {penstock.turbine_head: correct, penstock.turbine_power: incorrect}
    mistakes: {penstock.turbine_power: efficiency_ignored}
  - answers: {penstock.head_loss: 13.5 m, penstock.turbine_head: 71.5 m, penstock.turbine_power: 663 kW}
    expect: {penstock.head_loss: correct, penstock.turbine_head: incorrect, penstock.turbine_power: follow_through}
    mistakes: {penstock.turbine_head: minor_losses_ignored}
