package mcx.gms.kms;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import javax.crypto.spec.SecretKeySpec;
import javax.xml.crypto.MarshalException;
import javax.xml.crypto.dsig.CanonicalizationMethod;
import javax.xml.crypto.dsig.DigestMethod;
import javax.xml.crypto.dsig.Reference;
import javax.xml.crypto.dsig.SignatureMethod;
import javax.xml.crypto.dsig.SignedInfo;
import javax.xml.crypto.dsig.Transform;
import javax.xml.crypto.dsig.XMLSignature;
import javax.xml.crypto.dsig.XMLSignatureException;
import javax.xml.crypto.dsig.XMLSignatureFactory;
import javax.xml.crypto.dsig.dom.DOMValidateContext;
import javax.xml.namespace.QName;
import mcx.gms.mikey.Bytes;
import mcx.gms.server.Refusal;
import mcx.gms.xml.Dom;
import mcx.gms.xml.XmlDocument;
import mcx.gms.xml.XmlElement;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.SAXException;

/**
 * Checks a {@code SignedKmsResponse} (TS 33.180 9.3.5, D.3.1). The result is parsed from the very octets that were digested,
 * so nothing that stands beside them or is moved among them can be taken for signed.
 */
final class SignedResponse {
    /** An older response may be a replay, which would undo a revocation. */
    private static final Duration MAX_AGE = Duration.ofMinutes(5);

    private static final QName ENVELOPE = KmsXml.name("SignedKmsResponse");
    private static final QName RESPONSE = KmsXml.name("KmsResponse");
    private static final QName SIGNATURE = new QName(XMLSignature.XMLNS, "Signature");

    /** None of these can leave out anything but the signature and comments. */
    private static final Set<String> TRANSFORMS = Set.of(
            Transform.ENVELOPED,
            CanonicalizationMethod.INCLUSIVE,
            CanonicalizationMethod.INCLUSIVE_WITH_COMMENTS,
            CanonicalizationMethod.EXCLUSIVE,
            CanonicalizationMethod.EXCLUSIVE_WITH_COMMENTS,
            "http://www.w3.org/2006/12/xml-c14n11",
            "http://www.w3.org/2006/12/xml-c14n11#WithComments");

    private SignedResponse() {}

    /** Gives the {@code KmsResponse} that the key has signed just now. */
    static XmlElement open(XmlDocument received, SharedKey key, Instant now) {
        XmlElement envelope = received.root();
        if (!envelope.is(ENVELOPE) || !envelope.has(SIGNATURE)) {
            throw Refusal.malformed(
                    "It is not signed, although " + key.setting().name() + " is set");
        }
        if (envelope.children(RESPONSE).size() != 1
                || envelope.children(SIGNATURE).size() != 1) {
            throw Refusal.malformed("A SignedKmsResponse must have one KmsResponse and one Signature");
        }
        XmlElement signed = key.forIntegrity().stream()
                .flatMap(secret -> signedWith(secret, received).stream())
                .findFirst()
                .orElseThrow(() -> Refusal.malformed("The signature is not that of "
                        + key.against(envelope.child(SIGNATURE).flatMap(SignedResponse::keyName))))
                .root();
        XmlElement response =
                signed.is(RESPONSE) ? signed : signed.child(RESPONSE).orElseThrow();
        if (KmsXml.time(response, "Time")
                .filter(time -> Duration.between(time, now).abs().compareTo(MAX_AGE) <= 0)
                .isEmpty()) {
            throw Refusal.malformed(
                    "Its Time is missing, or more than " + MAX_AGE.toMinutes() + " minutes from this node's clock");
        }
        return response;
    }

    /** Of a signature or an encrypted key. */
    static Optional<String> keyName(XmlElement parent) {
        return parent.child(new QName(XMLSignature.XMLNS, "KeyInfo"))
                .flatMap(info -> info.child(new QName(XMLSignature.XMLNS, "KeyName")))
                .map(XmlElement::text);
    }

    /** Empty if another key has made the signature. */
    private static Optional<XmlDocument> signedWith(Bytes secret, XmlDocument received) {
        try {
            Element envelope = Dom.parse(received.text()).getDocumentElement();
            DOMValidateContext context = new DOMValidateContext(
                    new SecretKeySpec(secret.toArray(), "HmacSHA256"), child(envelope, SIGNATURE));
            context.setProperty("javax.xml.crypto.dsig.cacheReference", true);
            List<Element> named = Stream.of(envelope, child(envelope, RESPONSE))
                    .filter(element -> !element.getAttribute("Id").isEmpty())
                    .toList();
            named.forEach(element -> context.setIdAttributeNS(element, null, "Id"));
            XMLSignature signature = XMLSignatureFactory.getInstance().unmarshalXMLSignature(context);
            Reference reference = onlyReference(signature.getSignedInfo(), named);
            if (!signature.getSignatureValue().validate(context)) {
                return Optional.empty();
            }
            if (!reference.validate(context)) {
                throw Refusal.malformed("It has been changed since it was signed");
            }
            return Optional.of(XmlDocument.parse(
                    Bytes.of(reference.getDigestInputStream().readAllBytes()).toText()));
        } catch (MarshalException | XMLSignatureException | IOException | SAXException e) {
            throw Refusal.malformed("Its signature cannot be read: " + Refusal.quote(String.valueOf(e.getMessage())));
        }
    }

    /** It is checked before anything is resolved, so no reference leads out of the document. */
    private static Reference onlyReference(SignedInfo info, List<Element> named) {
        Reference reference = info.getReferences().get(0);
        if (info.getReferences().size() != 1
                || Stream.concat(Stream.of(""), named.stream().map(element -> "#" + element.getAttribute("Id")))
                        .noneMatch(uri -> uri.equals(reference.getURI()) && !uri.contains("("))) {
            throw Refusal.malformed(
                    "Its signature must refer to the KmsResponse or the whole document, and to no more");
        }
        if (!info.getSignatureMethod().getAlgorithm().equals(SignatureMethod.HMAC_SHA256)
                || !reference.getDigestMethod().getAlgorithm().equals(DigestMethod.SHA256)
                || !reference.getTransforms().stream().allMatch(step -> TRANSFORMS.contains(step.getAlgorithm()))) {
            throw Refusal.malformed(
                    "Its signature must use HMAC-SHA256 and SHA-256, and no transform that leaves something out");
        }
        return reference;
    }

    private static Element child(Element parent, QName name) {
        Node node = parent.getFirstChild();
        while (!(node instanceof Element && name.equals(new QName(node.getNamespaceURI(), node.getLocalName())))) {
            node = node.getNextSibling();
        }
        return (Element) node;
    }
}
