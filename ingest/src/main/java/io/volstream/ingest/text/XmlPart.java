package io.volstream.ingest.text;

import com.fasterxml.aalto.UncheckedStreamException;
import com.fasterxml.aalto.stax.InputFactoryImpl;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.HashSet;
import java.util.Set;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * A cursor over the elements of one part of a workbook, in bounded memory. Names are matched without their namespaces,
 * which differ between the usual and the strict form of a workbook.
 */
final class XmlPart {
    /** The parser holds a tag or a text whole. Excel's longest cell, with each character escaped, takes a third of this. */
    private static final int MAX_TOKEN_BYTES = 1 << 20;

    /** The parser keeps the open elements, and every name that it has met. A sheet has a few hundred, nested ten deep. */
    private static final int MAX_DEPTH = 100;

    private static final int MAX_NAME_CHARACTERS = 100_000;

    private final String file;
    private final XMLStreamReader xml;
    private final Set<String> names = new HashSet<>();
    private int nameCharacters;
    private long tokenBytes;
    private int depth;

    /** Reads the children of a part's root. */
    interface Reader {
        void read(XmlPart part) throws IOException, XMLStreamException;
    }

    private XmlPart(String file, InputStream bytes) throws XMLStreamException {
        this.file = file;
        // A factory shares the names that its parsers have met, so each part has its own.
        XMLInputFactory factory = new InputFactoryImpl();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        xml = factory.createXMLStreamReader(new CountedStream(bytes, count -> {
            tokenBytes += count;
            if (tokenBytes > MAX_TOKEN_BYTES) {
                throw new InputException(file, "has a cell or a tag of over 1 MB, which is the limit");
            }
        }));
    }

    /** Gives a reader the part at its root, and then reads the bytes to their end, where their checksum is checked. */
    static void read(String file, InputStream bytes, Reader reader) throws IOException {
        try (bytes) {
            XmlPart part = new XmlPart(file, bytes);
            if (part.nextWithin(0)) {
                reader.read(part);
            }
            bytes.transferTo(OutputStream.nullOutputStream());
        } catch (XMLStreamException | UncheckedStreamException e) {
            throw new IOException(
                    String.valueOf(e.getMessage()).lines().findFirst().orElse(""), e);
        }
    }

    /** Returns how deep the cursor is. The root is at 1. */
    int depth() {
        return depth;
    }

    /** Moves to the next element inside the open one at a depth, at any level, or returns false at that one's end. */
    boolean nextWithin(int outer) throws XMLStreamException {
        while (depth >= outer && xml.hasNext()) {
            if (next() == XMLStreamConstants.START_ELEMENT) {
                return true;
            }
        }
        return false;
    }

    /** Moves to the next element of a name inside the open one at a depth, or returns false at that one's end. */
    boolean nextWithin(int outer, String name) throws XMLStreamException {
        while (nextWithin(outer)) {
            if (name().equals(name)) {
                return true;
            }
        }
        return false;
    }

    String name() {
        return xml.getLocalName();
    }

    /** Returns an attribute of this element, or "". */
    String attribute(String name) {
        for (int i = 0; i < xml.getAttributeCount(); i++) {
            if (xml.getAttributeLocalName(i).equals(name)) {
                return xml.getAttributeValue(i);
            }
        }
        return "";
    }

    /** Returns this element's text without its phonetic hints, cut short once it is too long for a line. */
    String text() throws XMLStreamException {
        boolean rich = name().equals("si") || name().equals("is");
        StringBuilder text = new StringBuilder();
        boolean wanted = !rich;
        for (int outer = depth; depth >= outer; ) {
            switch (next()) {
                case XMLStreamConstants.START_ELEMENT -> {
                    wanted = name().equals("t");
                    if (name().equals("rPh")) {
                        skip();
                    }
                }
                case XMLStreamConstants.END_ELEMENT -> wanted = false;
                case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA -> {
                    if (wanted && text.length() <= Lines.MAX_LENGTH) {
                        text.append(xml.getTextCharacters(), xml.getTextStart(), xml.getTextLength());
                    }
                }
                default -> {}
            }
        }
        return text.toString();
    }

    private void skip() throws XMLStreamException {
        for (int outer = depth; depth >= outer; ) {
            next();
        }
    }

    private int next() throws XMLStreamException {
        tokenBytes = 0;
        int event = xml.next();
        if (event == XMLStreamConstants.START_ELEMENT) {
            depth++;
            meet(xml.getPrefix());
            meet(xml.getLocalName());
            for (int i = 0; i < xml.getAttributeCount(); i++) {
                meet(xml.getAttributePrefix(i));
                meet(xml.getAttributeLocalName(i));
            }
            for (int i = 0; i < xml.getNamespaceCount(); i++) {
                meet(xml.getNamespacePrefix(i));
                meet(xml.getNamespaceURI(i));
            }
        } else if (event == XMLStreamConstants.END_ELEMENT) {
            depth--;
        } else if (event == XMLStreamConstants.PROCESSING_INSTRUCTION) {
            meet(xml.getPITarget());
        }
        if (depth > MAX_DEPTH || nameCharacters > MAX_NAME_CHARACTERS) {
            throw new InputException(file, "has XML that is deeper or more varied than a workbook's can be");
        }
        return event;
    }

    private void meet(@Nullable String name) {
        if (name != null && !name.isEmpty() && names.add(name)) {
            nameCharacters += name.length();
        }
    }
}
