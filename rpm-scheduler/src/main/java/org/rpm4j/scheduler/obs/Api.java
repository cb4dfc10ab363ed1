package org.rpm4j.scheduler.obs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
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

/** The calls of one server, whose answers are XML. */
final class Api {
    private final URI root;
    private final String loginAdvice;
    private final Http http = Http.of(Limits.defaults());

    /**
     * Creates a client.
     *
     * @param loginAdvice what to tell the user if the server asks for a login
     */
    Api(URI root, String loginAdvice) {
        this.loginAdvice = loginAdvice;
        this.root = root;
    }

    /** Returns the address of some names, each one step of the path. */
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

    /** Returns a document with the expected root, or nothing if the server has none there. */
    Optional<Element> find(URI uri, String element) throws IOException {
        Exchange answer;
        try {
            answer = http.retrying(() -> {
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
        return answer.status() == 404 ? Optional.empty() : Optional.of(accepted(uri, answer, element));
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

    /** A proxy may answer 200 with its login page, which must not pass for success. */
    private Element accepted(URI uri, Exchange answer, String element) throws IOException {
        if (answer.status() / 100 != 2) throw refusal(uri, answer);
        Element document = parse(uri, answer);
        if (!document.getTagName().equals(element))
            throw new RpmFormatException(
                    Urls.redacted(uri),
                    "the answer is <" + document.getTagName() + ">, where an OBS server gives <" + element + ">");
        return document;
    }

    private IOException refusal(URI uri, Exchange answer) {
        String summary;
        try {
            summary = children(parse(uri, answer), "summary").stream()
                    .map(text -> ": " + text.getTextContent().strip())
                    .collect(Collectors.joining());
        } catch (IOException notXml) {
            summary = "";
        }
        return new IOException(Urls.redacted(uri) + ": the server answered HTTP " + answer.status() + summary
                + (answer.status() == 401 ? "; " + loginAdvice : ""));
    }

    private static Element parse(URI uri, Exchange answer) throws IOException {
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            factory.setAttribute("jdk.xml.maxElementDepth", "64");
            DocumentBuilder builder = factory.newDocumentBuilder();
            builder.setErrorHandler(new DefaultHandler());
            return builder.parse(new ByteArrayInputStream(
                            PackageText.bytes(answer.body().duplicate())))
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
