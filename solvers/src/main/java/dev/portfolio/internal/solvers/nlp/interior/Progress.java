package dev.portfolio.internal.solvers.nlp.interior;

/** How a piece of work that can pause has left off. A paused one goes on when it is called again. */
enum Progress {
    DONE,
    FAILED,
    PAUSED
}
