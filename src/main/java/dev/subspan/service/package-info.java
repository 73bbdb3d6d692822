/** The running service: its verticles, its metrics and their wiring. Start at {@link dev.subspan.service.Service}. */
package dev.subspan.service;
