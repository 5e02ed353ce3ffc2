package mcx.gms.call;

import java.time.Duration;
import java.time.Instant;
import java.util.GregorianCalendar;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TimeZone;
import java.util.concurrent.TimeUnit;
import javax.xml.datatype.DatatypeFactory;
import javax.xml.namespace.QName;
import mcx.gms.group.Group;
import mcx.gms.group.GroupNames;
import mcx.gms.group.Mark;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.xml.XmlElement;

/**
 * What a group's document says about its calls (TS 24.481 7.2.8).
 *
 * @param requiredTimeout how long required members are waited for
 * @param abandons whether a call fails without them
 */
record GroupRules(
        boolean protectsFloor,
        int maxParticipants,
        Optional<Duration> maxDuration,
        Duration requiredTimeout,
        boolean abandons) {
    private static final String PROTECT_FLOOR = "protect-floor-control-signalling";
    private static final Duration REQUIRED_TIMEOUT = Duration.ofSeconds(3);

    /** For a group whose document another server has. */
    static GroupRules unknown(boolean protectsFloor) {
        return new GroupRules(protectsFloor, Integer.MAX_VALUE, Optional.empty(), REQUIRED_TIMEOUT, false);
    }

    /** A temporary group cannot take protection away from the members of a constituent. */
    static GroupRules of(Group group, List<Group> constituents) {
        return of(group, protectsFloor(group) || constituents.stream().anyMatch(GroupRules::protectsFloor));
    }

    /** For a constituent in a call on a partner's temporary group, whose protection the mark states. */
    static GroupRules of(Group constituent, GroupId temporary) {
        return of(
                constituent,
                protectsFloor(constituent)
                        || service(constituent).children(GroupNames.REGROUPED).stream()
                                .map(Mark::parse)
                                .noneMatch(mark -> mark.temporary().equals(temporary)
                                        && "false".equals(mark.traits().get(PROTECT_FLOOR))));
    }

    private static boolean protectsFloor(Group group) {
        return child(group, PROTECT_FLOOR).map(XmlElement::isTrue).orElse(true);
    }

    private static GroupRules of(Group group, boolean protectsFloor) {
        return new GroupRules(
                protectsFloor,
                child(group, "on-network-max-participant-count")
                        .or(() -> service(group).child(GroupNames.listService("max-participant-count")))
                        .map(XmlElement::text)
                        .filter(count -> count.matches("0*[1-9]\\d{0,8}"))
                        .map(Integer::valueOf)
                        .orElse(Integer.MAX_VALUE),
                duration(group, "on-network-maximum-duration"),
                duration(group, "on-network-timeout-for-acknowledgement-of-required-members")
                        .orElse(REQUIRED_TIMEOUT),
                child(group, "on-network-action-upon-expiration-of-timeout-for-acknowledgement-of-required-members")
                        .filter(action -> !action.text().equals("proceed"))
                        .isPresent());
    }

    static boolean isPreconfiguredOnly(Group group) {
        return child(group, "preconfigured-group-use-only")
                .filter(XmlElement::isTrue)
                .isPresent();
    }

    /** What the user may do by the rules of any of these groups. A receive-only member starts no call. */
    static Plan.Rights rights(List<Group> groups, McpttId user, Instant now) {
        return new Plan.Rights(
                groups.stream()
                        .anyMatch(group -> group.grants(user, GroupNames.listService("allow-initiate-conference"), now)
                                && !onlyReceives(group, user)),
                groups.stream().anyMatch(group -> group.grants(user, GroupNames.listService("join-handling"), now)));
    }

    private static boolean onlyReceives(Group group, McpttId user) {
        QName flag = GroupNames.groupInfo("on-network-recvonly");
        return service(group).child(GroupNames.listService("list")).stream()
                .flatMap(list -> list.children().stream())
                .filter(entry -> entry.has(flag))
                .anyMatch(entry -> entry.attribute("uri")
                        .map(String::trim)
                        .flatMap(McpttId::tryParse)
                        .equals(Optional.of(user)));
    }

    /** One of more than a day is no limit. */
    private static Optional<Duration> duration(Group group, String name) {
        return child(group, name)
                .map(element -> DatatypeFactory.newDefaultInstance().newDuration(element.text()))
                .map(written ->
                        written.getTimeInMillis(new GregorianCalendar(TimeZone.getTimeZone("UTC"), Locale.ROOT)))
                .filter(millis -> millis > 0 && millis <= TimeUnit.DAYS.toMillis(1))
                .map(Duration::ofMillis);
    }

    private static Optional<XmlElement> child(Group group, String name) {
        return service(group).child(GroupNames.groupInfo(name));
    }

    private static XmlElement service(Group group) {
        return group.xml().root().children().get(0);
    }
}
