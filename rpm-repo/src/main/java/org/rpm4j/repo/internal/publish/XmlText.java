package org.rpm4j.repo.internal.publish;

import com.fasterxml.aalto.stax.OutputFactoryImpl;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import javax.xml.XMLConstants;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import org.codehaus.stax2.XMLOutputFactory2;
import org.rpm4j.internal.io.Failures;

/** Writes an XML fragment with one element per line. Characters that are illegal in XML are dropped. */
final class XmlText {
    private static final XMLOutputFactory FACTORY = factory();

    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private final XMLStreamWriter writer;

    @FunctionalInterface
    interface Body {
        void writeTo(XmlText xml) throws XMLStreamException, IOException;
    }

    private XmlText() throws XMLStreamException {
        writer = FACTORY.createXMLStreamWriter(bytes, "UTF-8");
    }

    private static XMLOutputFactory factory() {
        XMLOutputFactory factory = new OutputFactoryImpl();
        factory.setProperty(XMLOutputFactory2.P_AUTOMATIC_EMPTY_ELEMENTS, true);
        return factory;
    }

    static byte[] of(Body body) throws IOException {
        try {
            XmlText xml = new XmlText();
            body.writeTo(xml);
            xml.writer.close();
            return xml.bytes.toByteArray();
        } catch (XMLStreamException e) {
            throw new IOException("cannot write XML: " + Failures.reason(e), e);
        }
    }

    /** Starts an element that has children. The attributes are alternating names and values. */
    void open(String name, Object... attributes) throws XMLStreamException {
        start(name, attributes);
        writer.writeCharacters("\n");
    }

    void start(String name, Object... attributes) throws XMLStreamException {
        int colon = name.indexOf(':');
        writer.writeStartElement(name.substring(0, Math.max(0, colon)), name.substring(colon + 1), "");
        for (int i = 0; i < attributes.length; i += 2) {
            String value = legal(attributes[i + 1].toString());
            if (attributes[i].equals("xml:base"))
                writer.writeAttribute(XMLConstants.XML_NS_PREFIX, XMLConstants.XML_NS_URI, "base", value);
            else writer.writeAttribute(attributes[i].toString(), value);
        }
    }

    void namespace(String prefix, String uri) throws XMLStreamException {
        writer.writeNamespace(prefix, uri);
    }

    void close() throws XMLStreamException {
        writer.writeEndElement();
        writer.writeCharacters("\n");
    }

    void leaf(String name, String text, Object... attributes) throws XMLStreamException {
        start(name, attributes);
        if (!text.isEmpty()) writer.writeCharacters(legal(text));
        close();
    }

    private static String legal(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (!isLegal(text.charAt(i)))
                return text.codePoints()
                        .filter(XmlText::isLegal)
                        .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                        .toString();
        }
        return text;
    }

    private static boolean isLegal(int c) {
        return c >= ' ' ? c != 0xfffe && c != 0xffff : c == '\t' || c == '\n' || c == '\r';
    }

    void declaration() throws XMLStreamException {
        writer.writeStartDocument("UTF-8", "1.0");
        writer.writeCharacters("\n");
    }
}
