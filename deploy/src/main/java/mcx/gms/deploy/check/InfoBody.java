package mcx.gms.deploy.check;

import mcx.gms.mcpttinfo.McpttInfo;
import mcx.gms.peer.BodyPart;
import mcx.gms.xml.XmlText;

/** Writes a client's mcptt-info body. */
final class InfoBody {
    private final Protection protection;
    private final StringBuilder parameters = new StringBuilder();

    InfoBody(Protection protection) {
        this.protection = protection;
    }

    InfoBody uri(String name, String value) {
        return add(protection.element(name, element("mcpttURI", value)));
    }

    InfoBody text(String name, String value) {
        return add(protection.element(name, element("mcpttString", value)));
    }

    /** A parameter that is never encrypted. */
    InfoBody plain(String name, String value) {
        return add(element(name, value));
    }

    BodyPart part() {
        return BodyPart.of(
                McpttInfo.MEDIA_TYPE,
                "<mcpttinfo xmlns='urn:3gpp:ns:mcpttInfo:1.0'><mcptt-Params>" + parameters
                        + "</mcptt-Params></mcpttinfo>");
    }

    private InfoBody add(String parameter) {
        parameters.append(parameter);
        return this;
    }

    private static String element(String name, String text) {
        return "<" + name + ">" + XmlText.escape(text) + "</" + name + ">";
    }
}
