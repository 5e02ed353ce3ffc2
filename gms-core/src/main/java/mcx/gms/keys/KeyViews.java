package mcx.gms.keys;

import static java.util.stream.Collectors.joining;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import mcx.gms.config.Settings;
import mcx.gms.group.Group;
import mcx.gms.group.GroupNames;
import mcx.gms.group.Roster;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.kms.KmsClient;
import mcx.gms.mikey.Key;
import mcx.gms.suspension.AdmissionCache;
import mcx.gms.xcap.Document;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.Documents;
import mcx.gms.xcapdiff.KeyDocuments;
import mcx.gms.xml.XmlDocument;
import mcx.gms.xml.XmlText;

/** Who gets which keys, and the document that holds them (TS 24.481 7.7.8, 7.7.12). */
@Singleton
final class KeyViews implements KeyDocuments {
    static final String NAMESPACE = "urn:3gpp:ns:mcpttGKTP:1.0";

    private final KmsClient kms;
    private final Documents documents;
    private final GroupKeyStore store;
    private final OrderStore orders;
    private final Settings settings;
    private final Clock clock;
    private final AdmissionCache admission;

    @Inject
    KeyViews(
            KmsClient kms,
            Documents documents,
            GroupKeyStore store,
            OrderStore orders,
            Settings settings,
            Clock clock,
            AdmissionCache admission) {
        this.admission = admission;
        this.kms = kms;
        this.documents = documents;
        this.store = store;
        this.orders = orders;
        this.settings = settings;
        this.clock = clock;
    }

    /** The members of a partner's constituent are left to that partner, who alone knows at once when one is removed. */
    @Override
    public boolean mayRead(McpttId reader, Document group) {
        return !admission.isSuspended(reader)
                && (isMcsServer(reader)
                        || lists(Group.of(group), reader)
                        || Group.of(group).constituents().stream()
                                .anyMatch(id -> settings.isGmsOf(id, reader)
                                        || documents
                                                .find(new DocumentSelector.ByGroupId(id))
                                                .map(Group::of)
                                                .filter(own -> !own.isDisabled() && lists(own, reader))
                                                .isPresent()));
    }

    /** An ID of another service in a suspended member's entry is that member's radio too. */
    private boolean lists(Group group, McpttId reader) {
        return group.members().contains(reader)
                && new Roster(group)
                        .otherServiceIdOf(reader)
                        .filter(admission::isSuspended)
                        .isEmpty();
    }

    /** The reader's slots: of the group, and unless that is disabled of its temporary groups. An MCS server never has a GMK. */
    List<Slot> slots(McpttId reader, Document document) {
        Group group = Group.of(document);
        Stream<Slot> regrouped = group.marks().stream()
                .filter(temporary -> !group.isDisabled())
                .flatMap(temporary -> documents
                        .find(new DocumentSelector.ByGroupId(temporary))
                        .map(Group::of)
                        .filter(own -> own.constituents().contains(group.id()))
                        .map(Slot::of)
                        .orElseGet(() -> Slot.ofPartner(temporary, group.id()))
                        .stream());
        return mayRead(reader, document)
                ? Stream.concat(Slot.of(group).stream(), regrouped)
                        .filter(slot -> slot.purpose() == Key.Purpose.MKFC || !isMcsServer(reader))
                        .toList()
                : List.of();
    }

    /** The server's own slots that have no key in force. */
    static List<Slot> vacant(List<Slot> slots, List<GroupKey> keys) {
        return slots.stream()
                .filter(slot -> slot.via().isEmpty()
                        && keys.stream().noneMatch(key -> key.slot().equals(slot) && !key.revoked()))
                .toList();
    }

    @Override
    public Optional<XmlDocument> view(McpttId reader, Document group) {
        GroupId id = Group.of(group).id();
        List<Slot> slots = slots(reader, group);
        Instant now = clock.instant();
        List<GroupKey> all = store.find(slots, reader);
        List<GroupKey> keys = all.stream()
                .filter(key -> !key.lacksPayload(now, settings.keys().parametersForm()))
                .toList();
        if (!vacant(slots, all).isEmpty() || keys.size() < all.size()) {
            orders.place(id, reader);
            // Without the KMS the rest may be long in coming, so the reader gets what there is.
            if (keys.isEmpty() || kms.forSigning(now).isPresent()) {
                return Optional.empty();
            }
        }
        String content = Slot.PURPOSES.stream()
                .map(purpose -> element(
                        purpose + "-GKTPs",
                        "",
                        byGroup(
                                id,
                                keys.stream()
                                        .filter(key -> key.slot().purpose() == purpose)
                                        .toList())))
                .collect(joining());
        return Optional.of(XmlDocument.parse("<group xmlns=\"" + GroupNames.LIST_SERVICE_NS + "\"><list-service"
                + XmlText.attribute("uri", id.uri()) + "><mgktp:GKTPs xmlns:mgktp=\"" + NAMESPACE + "\">" + content
                + "</mgktp:GKTPs></list-service></group>"));
    }

    private static String byGroup(GroupId own, List<GroupKey> keys) {
        Function<GroupId, String> payloads = group -> keys.stream()
                .filter(key -> key.slot().group().equals(group))
                .sorted(Comparator.comparing(GroupKey::revoked))
                .flatMap(key -> key.payload().stream())
                .map(payload -> element(
                        "GKTP",
                        XmlText.attribute("id", String.valueOf(payload.groupKey())),
                        payload.message().toHex()))
                .collect(joining());
        return payloads.apply(own)
                + keys.stream()
                        .map(key -> key.slot().group())
                        .distinct()
                        .filter(group -> !group.equals(own))
                        .map(group -> element(
                                "on-network-regrouped-GKTPs",
                                XmlText.attribute("temporary-MCPTT-group-ID", group.uri()),
                                payloads.apply(group)))
                        .collect(joining());
    }

    private static String element(String name, String attributes, String content) {
        return content.isEmpty() ? "" : "<mgktp:" + name + attributes + ">" + content + "</mgktp:" + name + ">";
    }

    private boolean isMcsServer(McpttId reader) {
        return settings.auth().mcsServers().contains(reader);
    }
}
