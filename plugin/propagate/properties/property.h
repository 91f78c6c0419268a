// SPDX-License-Identifier: MIT

#pragma once

#include "propagate/propagate_element.h"

namespace mrf {

inline constexpr Options kDefaults;

struct Property {
    GParamSpec *spec;
    std::function<void(PropagateElement &, GValue *)> get;
    std::function<void(PropagateElement &, const GValue *)> set = {};
};

template <typename T>
T read(const GValue *value)
{
    if constexpr (std::is_enum_v<T>)
        return static_cast<T>(g_value_get_enum(value));
    else if constexpr (std::is_floating_point_v<T>)
        return static_cast<T>(g_value_get_double(value));
    else if constexpr (std::is_same_v<T, bool>)
        return g_value_get_boolean(value);
    else if constexpr (std::is_signed_v<T>)
        return g_value_get_int(value);
    else
        return g_value_get_uint(value);
}

template <typename T>
void write(GValue *value, T from)
{
    if constexpr (std::is_enum_v<T>)
        g_value_set_enum(value, static_cast<int>(from));
    else if constexpr (std::is_floating_point_v<T>)
        g_value_set_double(value, from);
    else if constexpr (std::is_same_v<T, bool>)
        g_value_set_boolean(value, from);
    else if constexpr (std::is_signed_v<T>)
        g_value_set_int(value, from);
    else
        g_value_set_uint(value, from);
}

/// A property that is a field of the options. `path` is the chain of members that leads to it.
template <typename... Members>
Property option(GParamSpec *spec, Members... path)
{
    return {spec,
            [=](PropagateElement &self, GValue *value) {
                const Options options = self.options().get();
                write(value, (options.*....*path));
            },
            [=](PropagateElement &self, const GValue *value) {
                self.options().with([&](Options &options) {
                    auto &field = (options.*....*path);
                    field = read<std::remove_reference_t<decltype(field)>>(value);
                });
            }};
}

template <typename Enum>
GParamSpec *enumSpec(const char *name, const char *nick, const char *blurb, GType type,
                     Enum initial, GParamFlags flags = kLiveProperty)
{
    return g_param_spec_enum(name, nick, blurb, type, static_cast<int>(initial), flags);
}

std::vector<Property> seedProperties();
std::vector<Property> pointProperties();
std::vector<Property> detectorProperties();
std::vector<Property> objectModelProperties();
std::vector<Property> seedInputProperties();
std::vector<Property> trackingProperties();
std::vector<Property> classicProperties();
std::vector<Property> outputProperties();
std::vector<Property> adjustmentProperties();
std::vector<Property> keyerProperties();
std::vector<Property> statusProperties();

} // namespace mrf
