package org.rpm4j.scheduler.obs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.transform.TransformerException;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.http.Exchange;
import org.rpm4j.internal.http.Http;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.text.PackageText;
import org.rpm4j.internal.text.Syntax;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** Sends HTTP requests to one OBS server, and parses its XML responses. */
final class Api {
    private final URI root;
    private final String loginAdvice;
    private final Http http;

    /**
     * Creates a client.
     *
     * @param loginAdvice the advice to show if the server asks for a login
     */
    Api(URI root, String loginAdvice) {
        this(root, loginAdvice, Http.of(Limits.defaults()));
    }

    private Api(URI root, String loginAdvice, Http http) {
        this.http = http;
        this.loginAdvice = loginAdvice;
        this.root = root;
    }

    /** Returns a client that tries each request once, and for no longer than the given time. */
    Api within(Duration time) {
        Limits limits = http.limits();
        if (time.compareTo(limits.stallTimeout()) < 0) limits = limits.withStallTimeout(time);
        if (time.compareTo(limits.downloadTimeout()) < 0) limits = limits.withDownloadTimeout(time);
        return new Api(root, loginAdvice, http.withLimits(limits).withAttempts(1));
    }

    /** Returns the URL with the given query string and path segments. */
    URI address(String query, String... names) {
        for (String name : names) {
            if (name.matches("\\.{0,2}")) throw new IllegalArgumentException(Syntax.quote(name) + " is not a name");
        }
        return URI.create(root.toString().replaceFirst("/*(\\?.*)?$", "")
                + Stream.of(names).map(name -> "/" + encode(name)).collect(Collectors.joining())
                + query);
    }

    static String encode(String name) {
        return URLEncoder.encode(name, UTF_8).replace("+", "%20").replace("%3A", ":");
    }

    /** Returns the root element of a document, which must have the given name; empty on HTTP 404. */
    Optional<Element> find(URI uri, String element) throws IOException {
        Exchange response;
        try {
            response = http.retrying(() -> {
                Exchange exchange = Exchange.send("GET", uri, new byte[0], http);
                if (exchange.status() >= 500 || exchange.status() == 429 || exchange.status() == 408)
                    throw new OutageException(refusal(uri, exchange), true);
                return exchange;
            });
        } catch (OutageException | RpmFormatException e) {
            throw e;
        } catch (IOException e) {
            throw Thread.currentThread().isInterrupted() ? e : new OutageException(e, false);
        }
        return response.status() == 404 ? Optional.empty() : Optional.of(accepted(uri, response, element));
    }

    Element get(URI uri, String element) throws IOException {
        return find(uri, element)
                .orElseThrow(() -> new IOException(
                        Urls.redacted(uri) + ": the server has no such project, repository or package"));
    }

    void post(URI uri) throws IOException {
        accepted(uri, Exchange.send("POST", uri, new byte[0], http), "status");
    }

    void put(URI uri, Element document) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            TransformerFactory.newDefaultInstance()
                    .newTransformer()
                    .transform(new DOMSource(document), new StreamResult(bytes));
        } catch (TransformerException e) {
            throw new IOException("cannot write XML: " + Failures.reason(e), e);
        }
        accepted(uri, Exchange.send("PUT", uri, bytes.toByteArray(), http), "status");
    }

    /** Checks the status and the root element, because a proxy may return its login page with HTTP 200. */
    private Element accepted(URI uri, Exchange response, String element) throws IOException {
        if (response.status() / 100 != 2) throw refusal(uri, response);
        Element document = parse(uri, response);
        if (!document.getTagName().equals(element))
            throw new RpmFormatException(
                    Urls.redacted(uri),
                    "the answer is <" + document.getTagName() + ">, where an OBS server gives <" + element + ">");
        return document;
    }

    private IOException refusal(URI uri, Exchange response) {
        String summary;
        try {
            summary = children(parse(uri, response), "summary").stream()
                    .map(text -> ": " + text.getTextContent().strip())
                    .collect(Collectors.joining());
        } catch (IOException notXml) {
            summary = "";
        }
        return new IOException(Urls.redacted(uri) + ": the server answered HTTP " + response.status() + summary
                + (response.status() == 401 ? "; " + loginAdvice : ""));
    }

    private static Element parse(URI uri, Exchange response) throws IOException {
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            factory.setAttribute("jdk.xml.maxElementDepth", "64");
            DocumentBuilder builder = factory.newDocumentBuilder();
            builder.setErrorHandler(new DefaultHandler());
            return builder.parse(new ByteArrayInputStream(
                            PackageText.bytes(response.body().duplicate())))
                    .getDocumentElement();
        } catch (ParserConfigurationException | SAXException e) {
            throw new RpmFormatException(
                    Urls.redacted(uri), "the answer is not the XML of an OBS server: " + Failures.reason(e));
        }
    }

    static List<Element> children(Element parent, String name) {
        NodeList all = parent.getElementsByTagName(name);
        return IntStream.range(0, all.getLength())
                .mapToObj(i -> (Element) all.item(i))
                .filter(child -> child.getParentNode().isSameNode(parent))
                .toList();
    }
}
