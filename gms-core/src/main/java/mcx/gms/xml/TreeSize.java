package mcx.gms.xml;

/**
 * Adds up what a tree holds while it is built. The bytes are those of a JVM with compressed references, and include the
 * indexes that are made when they are first needed.
 */
final class TreeSize {
    /** With its place in the list of its parent. */
    private static final int ELEMENT = 60;

    private static final int LIST = 40;

    /** With its entry in an index of elements by that attribute. */
    private static final int ATTRIBUTE = 28 + 80;

    private static final int MAP = 176;
    private static final int MAP_ENTRY = 56;
    private static final int NAME = 24;
    private static final int STRING = 48;

    private final boolean allLatin1;
    private int nodes;
    private long bytes;

    TreeSize(String text) {
        allLatin1 = text.indexOf('&') < 0 && isLatin1(text);
        addText(text);
    }

    void addElement(XmlElement element) {
        int attributes = element.attributes().size();
        int declarations = element.declarations().size();
        nodes += 1 + attributes + declarations;
        bytes += ELEMENT;
        if (attributes > 0) {
            bytes += LIST + (long) attributes * ATTRIBUTE;
            for (int i = 0; i < attributes; i++) {
                // An index holds a second copy of an identity that is not written in its canonical form.
                bytes += 2 * bytesOf(element.attributes().get(i).value());
            }
        }
        if (declarations > 0) {
            bytes += MAP + (long) declarations * MAP_ENTRY;
            element.declarations().forEach((prefix, namespace) -> {
                addText(prefix);
                addText(namespace);
            });
        }
        if (!element.children().isEmpty()) {
            bytes += LIST;
        }
        addText(element.text());
    }

    /** @param newText what no earlier name has of it */
    void addName(String newText) {
        bytes += NAME;
        addText(newText);
    }

    /** Elements, attributes and namespace declarations. */
    int nodes() {
        return nodes;
    }

    long bytes() {
        return bytes;
    }

    private void addText(String text) {
        bytes += bytesOf(text);
    }

    /** One character beyond Latin-1 makes a string take two bytes for each. */
    private long bytesOf(String text) {
        return text.isEmpty() ? 0 : STRING + (allLatin1 || isLatin1(text) ? 1L : 2L) * text.length();
    }

    private static boolean isLatin1(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) > 0xFF) {
                return false;
            }
        }
        return true;
    }
}
