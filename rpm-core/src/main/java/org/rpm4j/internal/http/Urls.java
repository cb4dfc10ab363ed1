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
import org.rpm4j.internal.text.Syntax;

/** Tells addresses from paths, and reads them as people paste them. */
public final class Urls {
    private static final Pattern SCHEME = Pattern.compile("(?i)[a-z][a-z0-9+.-]+://|file:/");
    private static final Pattern BEFORE_AUTHORITY = Pattern.compile("([^:/?#]*:)?//");
    private static final String PLAIN = "-._~:/?@!$&'()*+,;=";

    private Urls() {}

    /** Returns whether text is an address of any scheme, and so not a path. */
    public static boolean isUrl(String text) {
        return text.contains(":/") && SCHEME.matcher(text).lookingAt();
    }

    /** Returns whether text is an http or https address. */
    public static boolean isHttp(String text) {
        return text.regionMatches(true, 0, "http://", 0, 7) || text.regionMatches(true, 0, "https://", 0, 8);
    }

    /** Returns whether the address is one of a server that can be asked. */
    public static boolean isHttp(URI uri) {
        return !host(uri).isEmpty() && isHttp(uri.toString());
    }

    /**
     * Parses an address or a relative reference, escaping what a URI may not hold. Escapes that are there stay.
     *
     * @throws IllegalArgumentException if it is malformed even so; the message holds no password
     */
    public static URI parse(String text) {
        String address = text.strip();
        Matcher start = BEFORE_AUTHORITY.matcher(address);
        int authority = start.lookingAt() ? start.end() : 0;
        int path = authority;
        while (authority > 0 && path < address.length() && "/?#".indexOf(address.charAt(path)) < 0) path++;
        int host = Math.max(authority, address.lastIndexOf('@', path - 1) + 1);
        int fragment = address.indexOf('#', path) < 0 ? address.length() : address.indexOf('#', path);
        String user = host > authority
                ? escape(address.substring(authority, host - 1)).replace("@", "%40") + "@"
                : "";
        try {
            // A port that is no number is most likely the start of a password with a slash in it.
            if (!address.substring(host, path).matches("(\\[.*]|[^:]*)(:[0-9]{0,5})?"))
                throw new URISyntaxException(
                        "", "the port is not a number; write / ? and # in a password as %2F %3F and %23");
            return new URI(address.substring(0, authority)
                    + user
                    + address.substring(host, path)
                    + escape(address.substring(path, fragment)));
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException("bad address "
                    + Syntax.quote(address.substring(0, authority)
                            + (address.indexOf('@', path) < 0 ? address.substring(host, path) : "..."))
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

    /** Returns the path that a {@code file:} address names. */
    public static Path toPath(URI uri) {
        String host = uri.getAuthority();
        if (uri.getRawPath() == null || (host != null && !host.equals("localhost")))
            throw new IllegalArgumentException(
                    "bad address " + Syntax.quote(uri.toString()) + ": write a file's address as file:///PATH");
        return Path.of(URI.create("file://" + URI.create(uri.toASCIIString()).getRawPath()));
    }

    /** Returns whether the address names a local file. */
    public static boolean isFile(URI uri) {
        return "file".equalsIgnoreCase(uri.getScheme());
    }

    /** Returns the address without its password and query, which may be secret. */
    public static String redacted(URI uri) {
        return (uri.getScheme() == null ? "" : uri.getScheme() + "://")
                + server(uri)
                + Objects.requireNonNullElse(uri.getRawPath(), "");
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

    /** Returns an address with the password and the query of another on the same server, where it has none itself. */
    public static URI withSecretsOf(URI owner, URI uri) {
        if (!isSameOrigin(owner, uri)) return uri;
        String query = uri.getRawQuery() != null ? uri.getRawQuery() : owner.getRawQuery();
        return URI.create(uri.getScheme() + "://" + userPart(userPart(uri).isEmpty() ? owner : uri) + server(uri)
                + uri.getRawPath() + (query == null ? "" : "?" + query));
    }

    /** Returns an address with another path, which is already escaped. */
    public static URI withPath(URI uri, String path) {
        return URI.create(uri.getScheme() + "://" + Objects.requireNonNullElse(uri.getRawAuthority(), "") + path
                + (uri.getRawQuery() == null ? "" : "?" + uri.getRawQuery()));
    }

    /** Resolves . and .. by RFC 3986. {@link URI#normalize} would keep those above the root, and join two slashes. */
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

    /** Returns an address whose path ends in a slash. */
    public static URI asDirectory(URI uri) {
        return uri.getRawPath().endsWith("/") ? uri : withPath(uri, uri.getRawPath() + "/");
    }

    /** Returns an address with a user and a password, unless it has its own. */
    public static String withUser(String address, String user, String password) {
        if (user.isEmpty()
                || !address.contains("://")
                || address.startsWith("file:")
                || credentials(parse(address)).isPresent()) return address;
        int at = address.indexOf("://") + 3;
        return address.substring(0, at) + encode(user) + ":" + encode(password) + "@" + address.substring(at);
    }

    private static String encode(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    /** Returns the address of a relative path, in which no character has a meaning but the slash. */
    public static String escapePath(String path) {
        return escape(path.replace("%", "%25").replace("?", "%3F"));
    }

    public static boolean isFile(String text) {
        return text.regionMatches(true, 0, "file:/", 0, 6);
    }
}
