package dev.portfolio.internal.model.util;

import java.util.concurrent.Executor;
import java.util.concurrent.ThreadFactory;

/** Threads that do not keep the process alive. Each is named "portfolio-" and its job. */
public final class Daemons {
    /** Stands for Java's usual size of a stack. */
    private static final long USUAL_STACK = 0;

    private Daemons() {}

    public static Thread start(String job, Runnable task) {
        Thread thread = factory(job).newThread(task);
        thread.start();
        return thread;
    }

    public static ThreadFactory factory(String job) {
        return task -> create(job, USUAL_STACK, task);
    }

    /** Returns an executor that gives each task a thread of its own. */
    public static Executor executor(String job) {
        return executor(job, USUAL_STACK);
    }

    public static Executor executor(String job, long stackBytes) {
        return task -> create(job, stackBytes, task).start();
    }

    private static Thread create(String job, long stackBytes, Runnable task) {
        Thread thread = new Thread(null, task, "portfolio-" + job, stackBytes);
        thread.setDaemon(true);
        return thread;
    }
}
