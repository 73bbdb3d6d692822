/** The baseline, and departures from it. */
package dev.subspan.engine.health;
