package org.rpm4j.cli.common;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import org.rpm4j.input.Limits;
import org.rpm4j.internal.http.Http;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.internal.text.Syntax;

/** Parses command-line arguments into paths, streams and times. */
public final class Arguments {
    private Arguments() {}

    /**
     * Parses a local path or a {@code file:} URL. Rejects other URLs, and the empty string, so that an unset shell
     * variable never means the current directory.
     */
    public static Path path(String argument) {
        if (argument.isEmpty())
            throw new IllegalArgumentException("a path is empty; write . for the current directory");
        if (!Urls.isUrl(argument)) return Path.of(argument);
        URI uri = Urls.parse(argument);
        if (Urls.isFile(uri)) return Urls.toPath(uri);
        throw new IllegalArgumentException(Urls.redacted(uri) + " is a URL, but a local path is needed here");
    }

    /** Returns whether the argument is a URL with a scheme other than {@code file:}. */
    public static boolean isRemote(String argument) {
        return Urls.isUrl(argument) && !argument.regionMatches(true, 0, "file:", 0, 5);
    }

    /** Opens a file, a URL, or standard input for {@code -}. */
    public static InputStream stream(String argument, Limits limits) throws IOException {
        if (isRemote(argument)) return Http.of(limits).open(Urls.parse(argument));
        if (argument.equals("-")) return System.in;
        if (Files.isDirectory(path(argument))) throw new IOException(argument + ": this is a directory, not a file");
        return Files.newInputStream(path(argument));
    }

    /** Returns the argument for use in messages, with the credentials of a URL removed. */
    public static String name(String argument) {
        return isRemote(argument) ? Urls.redacted(Urls.parse(argument)) : argument;
    }

    /** Parses an ISO 8601 date, or date and time. The time zone is UTC unless an offset is given. */
    public static Instant time(String argument) {
        String text = argument.strip().replaceFirst(" ", "T");
        try {
            if (!text.contains("T")) return LocalDate.parse(text).atStartOfDay().toInstant(ZoneOffset.UTC);
            return Instant.from(
                    DateTimeFormatter.ISO_DATE_TIME.withZone(ZoneOffset.UTC).parse(text));
        } catch (DateTimeException e) {
            throw new IllegalArgumentException(
                    Syntax.quote(argument) + " is not a time; write 2030-01-31 or 2030-01-31T12:00:00Z", e);
        }
    }
}
