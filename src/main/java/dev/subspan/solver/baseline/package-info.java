/** The methods that the papers compare themselves with. */
package dev.subspan.solver.baseline;
