package mcx.gms.configuration;

import java.util.ArrayDeque;
import java.util.Deque;
import mcx.gms.config.Settings;
import mcx.gms.xml.XmlText;

/** Writes a configuration document, with one element on each line. Every value passes through here, and so stays text. */
final class ConfigurationXml {
    private final StringBuilder text = new StringBuilder(XmlText.DECLARATION);
    private final Deque<String> open = new ArrayDeque<>();

    /** The domain that the documents name. */
    static String domain(Settings settings) {
        return settings.groups().domains().get(0);
    }

    /** @param attributes names and values in turn */
    ConfigurationXml start(String name, Object... attributes) {
        tag(name, attributes).append(">\n");
        open.push(name);
        return this;
    }

    ConfigurationXml end() {
        text.append("</").append(open.pop()).append(">\n");
        return this;
    }

    ConfigurationXml value(String name, Object value) {
        tag(name)
                .append('>')
                .append(XmlText.escape(value.toString()))
                .append("</")
                .append(name)
                .append(">\n");
        return this;
    }

    ConfigurationXml empty(String name, Object... attributes) {
        tag(name, attributes).append("/>\n");
        return this;
    }

    /** Ends the elements that are still open. */
    String finish() {
        while (!open.isEmpty()) {
            end();
        }
        return text.toString();
    }

    private StringBuilder tag(String name, Object... attributes) {
        text.append('<').append(name);
        for (int i = 0; i < attributes.length; i += 2) {
            text.append(XmlText.attribute(attributes[i].toString(), attributes[i + 1].toString()));
        }
        return text;
    }
}
