package mcx.gms.deploy.check;

import java.util.List;
import mcx.gms.peer.BodyPart;
import mcx.gms.xml.XmlText;

/** What a client does to the bodies that it exchanges with one of the server's functions. */
interface Protection {
    /** Leaves everything in the clear. */
    Protection NONE = new Protection() {
        @Override
        public String element(String name, String content) {
            return "<" + name + " type='Normal'>" + content + "</" + name + ">";
        }

        @Override
        public String attribute(String name, String uri) {
            return XmlText.attribute(name, uri);
        }

        @Override
        public List<BodyPart> upload() {
            return List.of();
        }

        @Override
        public List<BodyPart> sign(List<BodyPart> parts) {
            return parts;
        }

        @Override
        public List<BodyPart> open(List<BodyPart> parts) {
            return parts.stream().filter(BodyPart::isXml).toList();
        }
    };

    /** An element of mcptt-info around this XML. */
    String element(String name, String content);

    /** An attribute, with its leading space. */
    String attribute(String name, String uri);

    /** What goes with an access token, so that the function gets the key. */
    List<BodyPart> upload();

    List<BodyPart> sign(List<BodyPart> parts);

    /** The XML parts of what the function has sent, in the clear. */
    List<BodyPart> open(List<BodyPart> parts);
}
