package dev.portfolio.internal.display;

/** Keeps text from a user's files text in a web page. */
public final class Html {
    private Html() {}

    /** Escapes text for an element or a quoted attribute. */
    public static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("'", "&#39;");
    }
}
