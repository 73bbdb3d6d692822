/** From a scaled matrix to labels: each method's settings for each preset, and the choice among methods. */
package dev.subspan.solver.recipe;
