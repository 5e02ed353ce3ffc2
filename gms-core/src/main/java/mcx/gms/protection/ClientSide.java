package mcx.gms.protection;

import java.util.List;
import java.util.stream.Stream;
import mcx.gms.peer.BodyPart;
import mcx.gms.server.Refusal;
import mcx.gms.xml.XmlDocument;

/** The client's part in XML protection (TS 24.379 6.6), for the clients of the {@code gms} command. */
public final class ClientSide {
    private ClientSide() {}

    /** The parts, and then the signatures of those that are XML. */
    public static List<BodyPart> sign(List<BodyPart> parts, ClientKey key) {
        String signatures =
                XmlSignatures.sign(parts.stream().filter(BodyPart::isXml).toList(), key);
        return Stream.concat(parts.stream(), Stream.of(BodyPart.of(XmlSignatures.MEDIA_TYPE, signatures)))
                .toList();
    }

    /** The XML parts of a body from the server, verified and decrypted. One that lacks either protection is refused. */
    public static List<BodyPart> open(List<BodyPart> parts, ClientKey key) {
        List<BodyPart> xml = parts.stream()
                .filter(part -> part.isXml() && !part.is(XmlSignatures.MEDIA_TYPE))
                .toList();
        BodyPart signatures = parts.stream()
                .filter(part -> part.is(XmlSignatures.MEDIA_TYPE))
                .findFirst()
                .orElseThrow(() -> Refusal.forbidden("The server's body is not signed"));
        if (!XmlSignatures.verify(parse(signatures), xml, key)) {
            throw Refusal.forbidden("A signature of the server is wrong, or an XML part has none");
        }
        return xml.stream().map(part -> decrypt(part, key)).toList();
    }

    private static BodyPart decrypt(BodyPart part, ClientKey key) {
        if (!XmlEncryption.isUsedIn(part.content().toText())) {
            throw Refusal.forbidden("The server's " + part.mediaType() + " body is not encrypted");
        }
        return part.with(XmlEncryption.decrypt(parse(part), key));
    }

    private static XmlDocument parse(BodyPart part) {
        return XmlDocument.parse(part.content().toText());
    }
}
