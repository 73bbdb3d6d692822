/** The demo's side of Kafka: a simulated producer, and a consumer that tells what Subspan made of it. */
package dev.subspan.cli.demo;
