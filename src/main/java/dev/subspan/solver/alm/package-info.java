/** The schedule and stopping rule that every augmented Lagrangian solver shares. */
package dev.subspan.solver.alm;
