package mcx.gms.protection;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.crypto.spec.SecretKeySpec;
import javax.xml.crypto.MarshalException;
import javax.xml.crypto.OctetStreamData;
import javax.xml.crypto.URIDereferencer;
import javax.xml.crypto.URIReferenceException;
import javax.xml.crypto.dsig.CanonicalizationMethod;
import javax.xml.crypto.dsig.DigestMethod;
import javax.xml.crypto.dsig.Reference;
import javax.xml.crypto.dsig.SignatureMethod;
import javax.xml.crypto.dsig.SignedInfo;
import javax.xml.crypto.dsig.XMLSignature;
import javax.xml.crypto.dsig.XMLSignatureException;
import javax.xml.crypto.dsig.XMLSignatureFactory;
import javax.xml.crypto.dsig.dom.DOMSignContext;
import javax.xml.crypto.dsig.dom.DOMValidateContext;
import javax.xml.crypto.dsig.keyinfo.KeyInfoFactory;
import javax.xml.crypto.dsig.spec.C14NMethodParameterSpec;
import mcx.gms.peer.BodyPart;
import mcx.gms.xml.Dom;
import mcx.gms.xml.XmlDocument;
import org.w3c.dom.Document;
import org.w3c.dom.NodeList;
import org.w3c.dom.ls.DOMImplementationLS;
import org.w3c.dom.ls.LSSerializer;
import org.xml.sax.SAXException;

/** The part with one XML signature for each XML part of a body (TS 24.379 6.6.3). */
final class XmlSignatures {
    static final String MEDIA_TYPE = "application/vnd.3gpp.mcptt-signed+xml";
    private static final String NAMESPACE = "urn:3gpp:ns:mcpttSignedDoc:1.0";
    private static final Set<String> TRANSFORMS =
            Set.of(CanonicalizationMethod.INCLUSIVE, CanonicalizationMethod.EXCLUSIVE);

    private XmlSignatures() {}

    static String sign(List<BodyPart> parts, ClientKey key) {
        try {
            XMLSignatureFactory factory = XMLSignatureFactory.getInstance();
            KeyInfoFactory keyInfo = factory.getKeyInfoFactory();
            Document signatures = Dom.parse("<signatures xmlns=\"" + NAMESPACE + "\"/>");
            for (BodyPart part : parts) {
                SignedInfo info = factory.newSignedInfo(
                        factory.newCanonicalizationMethod(
                                CanonicalizationMethod.INCLUSIVE, (C14NMethodParameterSpec) null),
                        factory.newSignatureMethod(SignatureMethod.HMAC_SHA256, null),
                        List.of(factory.newReference(part.uri(), factory.newDigestMethod(DigestMethod.SHA256, null))));
                DOMSignContext context = new DOMSignContext(hmacKey(key), signatures.getDocumentElement());
                context.setURIDereferencer(onlyThe(parts));
                factory.newXMLSignature(info, keyInfo.newKeyInfo(List.of(keyInfo.newKeyName(key.name()))))
                        .sign(context);
            }
            LSSerializer writer = ((DOMImplementationLS) signatures.getImplementation()).createLSSerializer();
            writer.getDomConfig().setParameter("xml-declaration", false);
            return writer.writeToString(signatures);
        } catch (GeneralSecurityException | MarshalException | XMLSignatureException | IOException | SAXException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Whether every signature is good, and each part has one. All texts have passed the server's own parser, so none has a DTD. */
    static boolean verify(XmlDocument signed, List<BodyPart> parts, ClientKey key) {
        try {
            NodeList signatures = Dom.parse(signed.text()).getElementsByTagNameNS(XMLSignature.XMLNS, "Signature");
            if (signatures.getLength() > parts.size()) {
                return false;
            }
            Set<String> covered = new HashSet<>();
            for (int i = 0; i < signatures.getLength(); i++) {
                DOMValidateContext context = new DOMValidateContext(hmacKey(key), signatures.item(i));
                context.setURIDereferencer(onlyThe(parts));
                XMLSignature signature = XMLSignatureFactory.getInstance().unmarshalXMLSignature(context);
                if (!isPlain(signature.getSignedInfo()) || !signature.validate(context)) {
                    return false;
                }
                signature.getSignedInfo().getReferences().stream()
                        .map(Reference::getURI)
                        .forEach(covered::add);
            }
            return parts.stream().allMatch(part -> covered.contains(part.uri()));
        } catch (MarshalException | XMLSignatureException | IOException | SAXException e) {
            return false;
        }
    }

    /** A full HMAC-SHA256, and no transform that could leave something out or run code. */
    private static boolean isPlain(SignedInfo info) {
        return info.getSignatureMethod().getAlgorithm().equals(SignatureMethod.HMAC_SHA256)
                && info.getSignatureMethod().getParameterSpec() == null
                && info.getReferences().stream()
                        .flatMap(reference -> reference.getTransforms().stream())
                        .allMatch(transform -> TRANSFORMS.contains(transform.getAlgorithm()));
    }

    private static URIDereferencer onlyThe(List<BodyPart> parts) {
        return (reference, context) -> {
            List<BodyPart> named = parts.stream()
                    .filter(part -> part.uri().equals(reference.getURI()))
                    .toList();
            if (named.size() != 1) {
                throw new URIReferenceException("A reference must name one part");
            }
            return new OctetStreamData(
                    new ByteArrayInputStream(named.get(0).content().toArray()));
        };
    }

    private static SecretKeySpec hmacKey(ClientKey key) {
        return new SecretKeySpec(key.forIntegrity().toArray(), "HmacSHA256");
    }
}
