package org.rpm4j.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rpm4j.internal.text.Syntax;

/** Distinguishes URLs from file paths, parses URLs leniently, and handles the credentials in them. */
public final class Urls {
    private static final Pattern SCHEME = Pattern.compile("(?i)[a-z][a-z0-9+.-]+://|file:/");
    private static final Pattern BEFORE_AUTHORITY = Pattern.compile("([^:/?#]*:)?//");
    private static final String PLAIN = "-._~:/?@!$&'()*+,;=";

    /** The query parameters of the distributions' mirror services. Any other parameter may be a credential. */
    private static final Pattern PUBLIC_PARAMETER = Pattern.compile(
            "(?i)(repo|arch|basearch|release|releasever|version|os|infra|stream|content|protocol|country|cc|countme)=.*");

    private Urls() {}

    /** Returns whether the text is a URL of any scheme rather than a file path. */
    public static boolean isUrl(String text) {
        return text.contains(":/") && SCHEME.matcher(text).lookingAt();
    }

    /** Returns whether the text starts with {@code http://} or {@code https://}, ignoring case. */
    public static boolean isHttp(String text) {
        return text.regionMatches(true, 0, "http://", 0, 7) || text.regionMatches(true, 0, "https://", 0, 8);
    }

    /** Returns whether a URI is an HTTP or HTTPS URL with a host. */
    public static boolean isHttp(URI uri) {
        return !host(uri).isEmpty() && isHttp(uri.toString());
    }

    /**
     * Parses a URL or relative reference, percent-encoding illegal characters and keeping existing escapes.
     *
     * @throws IllegalArgumentException if it is still malformed; the message contains no password
     */
    public static URI parse(String text) {
        String url = text.strip();
        Matcher start = BEFORE_AUTHORITY.matcher(url);
        int authority = start.lookingAt() ? start.end() : 0;
        int path = authority;
        while (authority > 0 && path < url.length() && "/?#".indexOf(url.charAt(path)) < 0) path++;
        int host = Math.max(authority, url.lastIndexOf('@', path - 1) + 1);
        int fragment = url.indexOf('#', path) < 0 ? url.length() : url.indexOf('#', path);
        String user =
                host > authority ? escape(url.substring(authority, host - 1)).replace("@", "%40") + "@" : "";
        try {
            // A non-numeric port is most likely the start of a password that contains a slash.
            if (!url.substring(host, path).matches("(\\[.*]|[^:]*)(:[0-9]{0,5})?"))
                throw new URISyntaxException(
                        "", "the port is not a number; write / ? and # in a password as %2F %3F and %23");
            return new URI(url.substring(0, authority)
                    + user
                    + url.substring(host, path)
                    + escape(url.substring(path, fragment)));
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException("bad URL "
                    + Syntax.quote(url.substring(0, authority)
                            + (url.indexOf('@', path) < 0 ? url.substring(host, path) : "..."))
                    + ": " + e.getReason().toLowerCase(Locale.ROOT));
        }
    }

    private static String escape(String text) {
        byte[] bytes = text.getBytes(UTF_8);
        StringBuilder escaped = new StringBuilder();
        for (int i = 0; i < bytes.length; i++) {
            char c = (char) (bytes[i] & 0xff);
            boolean isEscape = c == '%'
                    && i + 2 < bytes.length
                    && HexFormat.isHexDigit(bytes[i + 1])
                    && HexFormat.isHexDigit(bytes[i + 2]);
            if (isEscape || (c < 0x80 && Character.isLetterOrDigit(c)) || PLAIN.indexOf(c) >= 0) {
                escaped.append(c);
            } else {
                escaped.append('%').append(HexFormat.of().withUpperCase().toHexDigits(bytes[i]));
            }
        }
        return escaped.toString();
    }

    /** Converts a {@code file:} URL to a path. */
    public static Path toPath(URI uri) {
        String host = uri.getAuthority();
        if (uri.getRawPath() == null || (host != null && !host.equals("localhost")))
            throw new IllegalArgumentException(
                    "bad URL " + Syntax.quote(uri.toString()) + ": write a file URL as file:///PATH");
        return Path.of(URI.create("file://" + URI.create(uri.toASCIIString()).getRawPath()));
    }

    /** Returns whether a URI has the {@code file} scheme. */
    public static boolean isFile(URI uri) {
        return "file".equalsIgnoreCase(uri.getScheme());
    }

    /** Returns the URL without its credentials and query string, which may be secret. */
    public static String redacted(URI uri) {
        return (uri.getScheme() == null ? "" : uri.getScheme() + "://")
                + server(uri)
                + Objects.requireNonNullElse(uri.getRawPath(), "");
    }

    /** Returns the URL without its credentials, and with the query values that may be secret replaced by stars. */
    public static String forMessage(URI uri) {
        if (uri.getRawQuery() == null) return redacted(uri);
        return Stream.of(uri.getRawQuery().split("&", -1))
                .map(parameter -> PUBLIC_PARAMETER.matcher(parameter).matches()
                        ? parameter
                        : parameter.replaceFirst("^([A-Za-z_-]{1,24}=(?=[^=]))?.*", "$1***"))
                .collect(Collectors.joining("&", redacted(uri) + "?", ""));
    }

    /** Returns the host and port. {@link URI} finds neither if the host has an underscore. */
    private static String server(URI uri) {
        String authority = Objects.requireNonNullElse(uri.getRawAuthority(), "");
        return authority.substring(authority.lastIndexOf('@') + 1);
    }

    public static String host(URI uri) {
        return server(uri).replaceFirst(":[0-9]*$", "");
    }

    private static int port(URI uri) {
        return port(uri, "https".equalsIgnoreCase(uri.getScheme()) ? 443 : 80);
    }

    static int port(URI uri, int otherwise) {
        String port = server(uri).substring(host(uri).length());
        return port.length() > 1 && port.length() < 7 ? Integer.parseInt(port.substring(1)) : otherwise;
    }

    public static boolean isSameOrigin(URI a, URI b) {
        return isHttp(a)
                && a.getScheme().equalsIgnoreCase(b.getScheme())
                && host(a).equalsIgnoreCase(host(b))
                && port(a) == port(b);
    }

    /** Returns {@code USER:PASSWORD}. A bare token is a user with an empty password. */
    static Optional<String> credentials(URI uri) {
        String user = userPart(uri);
        if (user.isEmpty()) return Optional.empty();
        String decoded = URLDecoder.decode(user.substring(0, user.length() - 1).replace("+", "%2B"), UTF_8);
        return Optional.of(user.contains(":") ? decoded : decoded + ":");
    }

    private static String userPart(URI uri) {
        String authority = Objects.requireNonNullElse(uri.getRawAuthority(), "");
        return authority.substring(0, authority.lastIndexOf('@') + 1);
    }

    /** Copies the credentials and query string of {@code owner} to a URL of the same origin, unless it has its own. */
    public static URI withCredentialsAndQueryOf(URI owner, URI uri) {
        if (!isSameOrigin(owner, uri)) return uri;
        String query = uri.getRawQuery() != null ? uri.getRawQuery() : owner.getRawQuery();
        return URI.create(uri.getScheme() + "://" + userPart(userPart(uri).isEmpty() ? owner : uri) + server(uri)
                + uri.getRawPath() + (query == null ? "" : "?" + query));
    }

    /** Returns the URL with its path replaced. The new path must already be percent-encoded. */
    public static URI withPath(URI uri, String path) {
        return URI.create(uri.getScheme() + "://" + Objects.requireNonNullElse(uri.getRawAuthority(), "") + path
                + (uri.getRawQuery() == null ? "" : "?" + uri.getRawQuery()));
    }

    /**
     * Removes dot segments as RFC 3986 specifies. {@link URI#normalize} would keep those above the root and collapse
     * double slashes.
     */
    static URI withoutDotSegments(URI uri) {
        String path = uri.getRawPath().replaceFirst("/\\.\\.?$", "$0/");
        Deque<String> kept = new ArrayDeque<>();
        for (String segment : path.replaceFirst("^/", "").split("/", -1)) {
            if (segment.equals("..")) {
                kept.pollLast();
            } else if (!segment.equals(".")) {
                kept.add(segment);
            }
        }
        return withPath(uri, "/" + String.join("/", kept));
    }

    /** Returns the URL with a trailing slash on its path. */
    public static URI asDirectory(URI uri) {
        return uri.getRawPath().endsWith("/") ? uri : withPath(uri, uri.getRawPath() + "/");
    }

    /** Adds a user and password to a URL, unless it already has credentials. */
    public static String withUser(String url, String user, String password) {
        if (user.isEmpty()
                || !url.contains("://")
                || url.startsWith("file:")
                || credentials(parse(url)).isPresent()) return url;
        int at = url.indexOf("://") + 3;
        return url.substring(0, at) + encode(user) + ":" + encode(password) + "@" + url.substring(at);
    }

    private static String encode(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    /** Percent-encodes a relative path for use in a URL, treating every character but the slash as literal. */
    public static String escapePath(String path) {
        return escape(path.replace("%", "%25").replace("?", "%3F"));
    }

    public static boolean isFile(String text) {
        return text.regionMatches(true, 0, "file:/", 0, 6);
    }
}
