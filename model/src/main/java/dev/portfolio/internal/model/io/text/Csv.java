package dev.portfolio.internal.model.io.text;

/** Fields of a CSV file. */
public final class Csv {
    private Csv() {}

    /**
     * Returns a field that a spreadsheet shows as text: quoted if need be, and behind an apostrophe if it starts like a
     * formula. Numbers go through {@link Numbers#format}, not through this.
     */
    public static String text(String text) {
        String visible = text.stripLeading();
        boolean formula = (!visible.isEmpty() && "=+-@".indexOf(visible.charAt(0)) >= 0)
                || text.startsWith("\t")
                || text.startsWith("\r");
        String field = formula ? "'" + text : text;
        boolean plain = field.chars().noneMatch(c -> ",;\"\t\r\n".indexOf(c) >= 0) && field.equals(field.strip());
        return plain ? field : '"' + field.replace("\"", "\"\"") + '"';
    }
}
