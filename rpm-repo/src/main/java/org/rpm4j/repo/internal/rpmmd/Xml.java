package org.rpm4j.repo.internal.rpmmd;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import javax.xml.stream.Location;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.input.RpmLimitException;
import org.rpm4j.internal.io.BlockStream;
import org.rpm4j.internal.io.Failures;

/**
 * A pull parser that walks the elements of an XML document by local name, with DTDs and external entities disabled.
 * Syntax errors report the file and line.
 */
public final class Xml {
    private static final int MAX_DEPTH = 32;
    /** The maximum size of one tag or text node. The parser holds one at a time, so this bounds its memory. */
    private static final int MAX_TOKEN = 4 << 20;

    private final XMLStreamReader reader;
    private final String file;
    private final Guard guard;

    private int depth;

    @FunctionalInterface
    public interface Body {
        public void read(Xml xml) throws IOException, XMLStreamException;
    }

    private static final class Guard extends BlockStream {
        private final InputStream in;
        long sinceTag;

        Guard(InputStream in) {
            this.in = in;
        }

        @Override
        protected int fill(byte[] bytes, int offset, int length) throws IOException {
            if (sinceTag > MAX_TOKEN)
                throw new RpmFormatException("", "one tag or text has more than " + MAX_TOKEN + " bytes");
            int count = in.read(bytes, offset, length);
            sinceTag += count;
            return count;
        }
    }

    private Xml(XMLStreamReader reader, String file, Guard guard) {
        this.reader = reader;
        this.file = file;
        this.guard = guard;
    }

    /**
     * Parses a document, calling {@code body} at the root element, which must have one of the given names. A DOCTYPE is
     * ignored.
     */
    public static void read(InputStream in, String file, List<String> roots, Body body) throws IOException {
        XMLInputFactory factory = new InputFactoryImpl();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        // Lazy parsing would report errors as unchecked exceptions.
        factory.setProperty("com.ctc.wstx.lazyParsing", false);
        Guard guard = new Guard(in);
        Xml xml = null;
        try {
            xml = new Xml(factory.createXMLStreamReader(guard), file, guard);
            if (!xml.child(0) || !roots.contains(xml.name()))
                throw xml.error("expected <" + roots.get(0) + "> as the root element"
                        + (xml.depth > 0 && xml.name().equalsIgnoreCase("html") ? "; this is an HTML page" : ""));
            body.read(xml);
            while (xml.reader.hasNext()) xml.advance();
        } catch (XMLStreamException | RuntimeException e) {
            if (e instanceof UncheckedIOException unchecked) throw Failures.unwrap(unchecked);
            Throwable cause = e instanceof XMLStreamException stream && stream.getNestedException() != null
                    ? stream.getNestedException()
                    : e.getCause();
            if (cause instanceof RpmLimitException limit) throw limit;
            if (cause instanceof IOException failure
                    && !(cause instanceof RpmFormatException)
                    && !(cause instanceof CharConversionException)) throw failure;
            // Aalto reports a few malformed declarations with unchecked exceptions.
            String reason = cause instanceof RpmFormatException format
                    ? format.reason()
                    : "malformed XML: "
                            + String.valueOf(e.getMessage())
                                    .lines()
                                    .findFirst()
                                    .orElse("")
                                    .replaceFirst(
                                            "General entity reference (\\(.*\\)) encountered.*",
                                            "the entity $1 is unknown, because a DOCTYPE is not read");
            Location at = e instanceof XMLStreamException stream ? stream.getLocation() : null;
            throw RpmFormatException.atLine(
                    file, at != null ? Math.max(1, at.getLineNumber()) : xml != null ? xml.line() : 1, reason);
        }
    }

    public int depth() {
        return depth;
    }

    /**
     * Advances to the next child of the element at depth {@code parent}, skipping deeper elements. Returns false at the
     * end of that element.
     */
    public boolean child(int parent) throws IOException, XMLStreamException {
        while (depth >= parent && reader.hasNext()) {
            if (advance() == XMLStreamConstants.START_ELEMENT && depth == parent + 1) return true;
        }
        return false;
    }

    private int advance() throws IOException, XMLStreamException {
        int event = reader.next();
        if (event == XMLStreamConstants.START_ELEMENT) {
            guard.sinceTag = 0;
            if (++depth > MAX_DEPTH) throw error("elements nest more than " + MAX_DEPTH + " deep");
        } else if (event == XMLStreamConstants.END_ELEMENT) {
            depth--;
        }
        return event;
    }

    public String name() {
        return reader.getLocalName();
    }

    /** Returns an attribute of the current element, in any namespace; "" if it is absent. */
    public String attribute(String name) {
        for (int i = 0; i < attributes(); i++) {
            if (attributeName(i).equals(name)) return attributeValue(i);
        }
        return "";
    }

    public int attributes() {
        return reader.getAttributeCount();
    }

    public String attributeName(int index) {
        return reader.getAttributeLocalName(index);
    }

    public String attributeValue(int index) {
        return reader.getAttributeValue(index).strip();
    }

    /** Returns the text of the current element without white space around it, and moves to its end. */
    String text() throws IOException, XMLStreamException {
        return rawText().strip();
    }

    public String rawText() throws IOException, XMLStreamException {
        int own = depth;
        String first = "";
        StringBuilder more = null;
        while (depth >= own) {
            int event = advance();
            if (depth != own || (event != XMLStreamConstants.CHARACTERS && event != XMLStreamConstants.CDATA)) continue;
            if (first.isEmpty()) {
                first = reader.getText();
            } else {
                more = (more == null ? new StringBuilder(first) : more).append(reader.getText());
                if (more.length() > MAX_TOKEN) throw error("one text has more than " + MAX_TOKEN + " characters");
            }
        }
        return more == null ? first : more.toString();
    }

    private int line() {
        return Math.max(1, reader.getLocation().getLineNumber());
    }

    RpmFormatException error(String reason) {
        return RpmFormatException.atLine(file, line(), reason);
    }
}
