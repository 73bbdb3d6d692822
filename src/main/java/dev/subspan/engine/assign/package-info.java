/** The LRS cost of a sample against every regime, and its first answer, score and blame. */
package dev.subspan.engine.assign;
