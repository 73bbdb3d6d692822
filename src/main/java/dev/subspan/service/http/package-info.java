/** The dashboard, the API, health and metrics. Everything here runs on one event loop. */
package dev.subspan.service.http;
