package dev.portfolio.internal.server.queue;

import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.server.store.Timing;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Optional;

/** Reads the moments that a submitter writes, in the submitter's zone. */
public record TimeParser(ZoneId zone) {
    private static final DateTimeFormatter TIME_OF_DAY = DateTimeFormatter.ofPattern("H:mm[:ss]");

    /** Stands for every later moment: RFC 3339 has no longer years, and this one has four digits in every zone. */
    private static final Instant LAST = Instant.parse("9999-12-31T00:00:00Z");

    public static TimeParser in(String zone) {
        try {
            return new TimeParser(ZoneId.of(zone));
        } catch (DateTimeException e) {
            throw new InputException("The zone \"" + zone + "\" is unknown. Write it like Europe/Berlin or +01:00.", e);
        }
    }

    /** A date and time stands for itself, and a time of day for its first occurrence after {@code after}. */
    public Instant read(String field, String text, Instant after) {
        try {
            if (text.matches("\\+?[1-9]\\d{4,}-\\d\\d-\\d\\d[T ].+")) {
                return LAST;
            } else if (isDated(text)) {
                Instant moment = dated(text.replace(' ', 'T'));
                return moment.isAfter(LAST) ? LAST : moment;
            }
            LocalTime time = LocalTime.parse(text, TIME_OF_DAY);
            LocalDate day = LocalDate.ofInstant(after, zone);
            Instant sameDay = day.atTime(time).atZone(zone).toInstant();
            return sameDay.isAfter(after)
                    ? sameDay
                    : day.plusDays(1).atTime(time).atZone(zone).toInstant();
        } catch (DateTimeException e) {
            throw new InputException(
                    field + " is \"" + text + "\", but it must be a time of day such as 06:00, or a date and time such"
                            + " as 2030-01-31T06:00 or 2030-01-31T05:00Z.",
                    e);
        }
    }

    /**
     * Reads a deadline and the start before it, if there is one. At 22:30, "from 22:00 until 06:00" has begun and does
     * not mean tomorrow evening; but "from 2030-01-31T22:00 until 06:00" ends on the morning after that date.
     */
    public Timing window(Optional<String> from, String to, Instant now) {
        Instant start = from.map(text -> read("not-before", text, now)).orElse(null);
        boolean datedStart = from.filter(TimeParser::isDated).isPresent();
        Instant until = read("until", to, datedStart && start != null && start.isAfter(now) ? start : now);
        if (!until.isAfter(now)) {
            throw new InputException("The deadline " + to + " has passed. Give a later one.");
        }
        if (start != null && !start.isBefore(until)) {
            if (datedStart) {
                throw new InputException("not-before is not before the deadline " + to + ". Move one of them.");
            }
            start = start.atZone(zone).minusDays(1).toInstant();
        }
        return new Timing(null, until, start);
    }

    private static boolean isDated(String text) {
        return text.matches("\\+?\\d{4,}-.*");
    }

    private Instant dated(String text) {
        return DateTimeFormatter.ISO_DATE_TIME.parseBest(text, OffsetDateTime::from, LocalDateTime::from)
                        instanceof OffsetDateTime exact
                ? exact.toInstant()
                : LocalDateTime.parse(text).atZone(zone).toInstant();
    }
}
