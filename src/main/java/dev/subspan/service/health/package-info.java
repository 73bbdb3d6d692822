/** Baselines from a stream's past, and machines beside their peers. */
package dev.subspan.service.health;
