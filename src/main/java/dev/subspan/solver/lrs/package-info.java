/** Methods that learn the cluster indicators directly: LRS and its robust form. */
package dev.subspan.solver.lrs;
