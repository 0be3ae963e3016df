package dev.portfolio.internal.cli;

import picocli.AutoComplete;

/** Run by the build: prints the completion script for bash and zsh. */
public final class CompletionScript {
    private CompletionScript() {}

    public static void main(String[] arguments) {
        System.out.print(AutoComplete.bash("portfolio", Commands.overview()));
    }
}
