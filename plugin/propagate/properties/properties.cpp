// SPDX-License-Identifier: MIT

#include "propagate/properties/properties.h"

#include "propagate/properties/property.h"

namespace mrf {
namespace {

/// In the order of their ids, which start at 1.
const std::vector<Property> &properties()
{
    static const std::vector<Property> kAll = [] {
        std::vector<Property> all;
        for (const auto &group :
             {seedProperties(), pointProperties(), detectorProperties(), objectModelProperties(),
              seedInputProperties(), trackingProperties(), classicProperties(), outputProperties(),
              adjustmentProperties(), keyerProperties(), statusProperties()})
            all.insert(all.end(), group.begin(), group.end());
        return all;
    }();
    return kAll;
}

} // namespace

void installProperties(GObjectClass *object)
{
    guint id = 0;
    for (const Property &property : properties())
        g_object_class_install_property(object, ++id, property.spec);
}

void setProperty(PropagateElement &element, guint id, const GValue *value)
{
    properties()[id - 1].set(element, value);
}

void getProperty(PropagateElement &element, guint id, GValue *value)
{
    properties()[id - 1].get(element, value);
}

} // namespace mrf
