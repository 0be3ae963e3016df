package dev.portfolio.internal.model.io.text;

/** What the messages of all readers share. */
public final class Messages {
    public static final String REMEDY = "Write the file again from its source.";

    private Messages() {}

    /** Quotes a piece of a file, short and safe to print. */
    public static String quote(String text) {
        StringBuilder quoted = new StringBuilder("\"");
        for (int k = 0; k < Math.min(text.length(), 60); k++) {
            quoted.append(Character.isISOControl(text.charAt(k)) ? '?' : text.charAt(k));
        }
        return quoted.append(text.length() > 60 ? "...\"" : "\"").toString();
    }
}
