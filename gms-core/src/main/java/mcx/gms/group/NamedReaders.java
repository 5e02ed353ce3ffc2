package mcx.gms.group;

import java.util.Set;
import java.util.stream.Collectors;
import mcx.gms.identity.McpttId;
import mcx.gms.xml.XmlElement;

/** Those whom a group's rules let read it by name and at all times, whether or not they are members. */
public final class NamedReaders {
    private NamedReaders() {}

    public static Set<McpttId> of(Group group) {
        return group.service().children(GroupNames.RULESET).stream()
                .flatMap(ruleset -> ruleset.children().stream())
                .filter(NamedReaders::opensGroup)
                .flatMap(rule -> rule.child(GroupNames.CONDITIONS).stream())
                .filter(conditions -> conditions.children().size() == 1)
                .flatMap(conditions -> conditions.children(Ruleset.IDENTITY).stream())
                .flatMap(identity -> identity.children(GroupNames.policy("one")).stream())
                .flatMap(one -> one.attribute("id").map(String::trim).flatMap(McpttId::tryParse).stream())
                .collect(Collectors.toSet());
    }

    private static boolean opensGroup(XmlElement rule) {
        return rule.child(GroupNames.policy("actions"))
                .flatMap(actions -> actions.child(GroupUsage.GET_MEMBER_LIST))
                .filter(XmlElement::isTrue)
                .isPresent();
    }
}
