// SPDX-License-Identifier: MIT

#include "adaptive/adaptive.h"

#include "energy/permeability.h"
#include "image/arithmetic.h"
#include "image/reduce.h"

namespace mrf {

void Adaptive::seed(const BytePicture &scene, const Field &subject)
{
    const Size size = subject.size();
    result_ = {Viewport::covering(size, 1),
               eachChannel(scene, toField),
               sum(subject) > 0 ? subject : Field(),
               1,
               {},
               {}};
    const Bins bins = quantiseColours(result_.picture);
    const auto density = [&](const Field &where) {
        return normalised(blurBins(countBins(bins, where, 1))) + 1e-5F;
    };
    colourOdds_ = logRatio(density(subject), density(1.0F - subject));
    graph_ = {subject * 4.0F - 2.0F, {}, {}, Field(size, 0), Field(size, 0)};
}

void Adaptive::carry(const BytePicture &scene, float /*seconds*/)
{
    result_.picture = eachChannel(scene, toField);
    const Links contrast = contrastOf(result_.picture);
    const PermeabilityFilter filter(contrast, 20, 4);
    graph_.unary = filter(limit(graph_.unary, 2.0F)) / filter(Field(result_.view.size, 1));
    graph_.capacityRight = decay(contrast.right, 12.0F) * 2.0F;
    graph_.capacityDown = decay(contrast.down, 12.0F) * 2.0F;
}

void Adaptive::weigh()
{
    addScaled(graph_.unary, lookUp(colourOdds_, quantiseColours(result_.picture)), 0.6F);
}

void Adaptive::cut()
{
    result_.labels = cut_.solve(graph_);
    if (sum(result_.labels) == 0)
        result_.labels = {};
}

} // namespace mrf
