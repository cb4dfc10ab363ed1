package org.rpm4j.query;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Locale;

/**
 * Formats dates as {@code strftime} does in the C locale. It avoids {@code DateTimeFormatter}, because loading the
 * JDK's locale data would double the time of a query.
 */
final class Dates {
    private static final long MAX_SECONDS = 253_402_214_400L;

    private Dates() {}

    static String date(long seconds, ZoneId zone) {
        LocalDateTime time = at(seconds, zone);
        return weekdayAndMonth(time) + (time.getDayOfMonth() < 10 ? " " : "") + time.getDayOfMonth() + " "
                + twoDigits(time.getHour()) + ":" + twoDigits(time.getMinute()) + ":" + twoDigits(time.getSecond())
                + " " + time.getYear();
    }

    static String day(long seconds, ZoneId zone) {
        LocalDateTime time = at(seconds, zone);
        return weekdayAndMonth(time) + twoDigits(time.getDayOfMonth()) + " " + time.getYear();
    }

    /** Returns a time as {@code ls -l} shows it: with the time of day if it is recent, and otherwise with the year. */
    static String listing(long seconds, ZoneId zone) {
        LocalDateTime time = at(seconds, zone);
        Duration age = Duration.between(Instant.ofEpochSecond(seconds), Instant.now());
        boolean recent = age.toHours() > -1 && age.toDays() < 180;
        return shortName(time.getMonth()) + (time.getDayOfMonth() < 10 ? "  " : " ") + time.getDayOfMonth() + " "
                + (recent ? twoDigits(time.getHour()) + ":" + twoDigits(time.getMinute()) : " " + time.getYear());
    }

    private static LocalDateTime at(long seconds, ZoneId zone) {
        return LocalDateTime.ofInstant(Instant.ofEpochSecond(Math.max(0, Math.min(seconds, MAX_SECONDS))), zone);
    }

    private static String weekdayAndMonth(LocalDateTime time) {
        return shortName(time.getDayOfWeek()) + " " + shortName(time.getMonth()) + " ";
    }

    private static String shortName(Enum<?> value) {
        return value.name().charAt(0) + value.name().substring(1, 3).toLowerCase(Locale.ROOT);
    }

    private static String twoDigits(int number) {
        return (number < 10 ? "0" : "") + number;
    }
}
