/** Dense matrices, their decompositions and proximal steps, on OpenBLAS where it loads and on ojAlgo elsewhere. */
package dev.subspan.linalg;
