/**
 * Portfolio as a library. This is its only public package; all others may change in any release.
 *
 * <pre>{@code
 * try (Portfolio portfolio = Portfolio.start()) {
 *     Run run = portfolio.submit(Model.read(Path.of("plan.nl")), Options.defaults().time(Duration.ofSeconds(30)));
 *     run.onIncumbent(solution -> System.out.println(solution.objective()));
 *     Result result = run.await();
 * }
 * }</pre>
 *
 * <p>A file, model or option that cannot be used gives an {@link java.lang.IllegalArgumentException} whose message names
 * the cause and the remedy. No argument and no result is ever null.
 */
package dev.portfolio.api;
