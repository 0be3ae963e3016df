package dev.portfolio.internal.server.queue;

import dev.portfolio.internal.engine.Engine;
import dev.portfolio.internal.server.messages.Log;
import dev.portfolio.internal.server.messages.Presenter;
import dev.portfolio.internal.server.metrics.Metrics;

/** The parts of the daemon that every turn works with. */
public record TurnTools(Engine engine, JobRegistry registry, Presenter presenter, Metrics metrics, Log log) {}
