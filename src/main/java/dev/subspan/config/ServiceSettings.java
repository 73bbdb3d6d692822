package dev.subspan.config;

/** The pipelines and the solver pool. */
public final class ServiceSettings {

    private ServiceSettings() {}
}
