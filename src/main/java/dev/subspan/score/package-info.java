/** Scores of a clustering against known labels. */
package dev.subspan.score;
