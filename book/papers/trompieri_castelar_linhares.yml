section-1:
  what: What core inflation is for, the three ways of measuring it, and the earlier studies.
  see: core
  omitted: The survey of other countries' cores, since no result rests on it.
section-2:
  what: The method, from a VAR to the common trends and their shocks.
  see: core-system core-lasting core-naming trompieri_castelar_linhares-route
  code: estimators.core.model:CommonTrends
equation-1:
  what: The VAR in levels.
  same: core-var
  code: estimators.core.trends:level_coefs
equation-2:
  what: The same VAR, rewritten in changes.
  same: core-rewritten
equation-3:
  what: The error-correction model, with the relations $\beta$ and the speeds $\alpha$.
  same: core-vecm
  see: core-johansen
  code: estimators.core.johansen:Concentrated
equation-4:
  what: The changes as a moving average of the errors.
  see: trompieri_castelar_linhares-route
  code: estimators.responses:moving_average
equation-5:
  what: The levels as a random walk plus a stationary part. The walk's weight is the matrix $C(1)$.
  see: trompieri_castelar_linhares-route core-c1
  code: estimators.core.trends:long_run
equation-6:
  what: The moving average again, in uncorrelated structural shocks.
  see: trompieri_castelar_linhares-route
  code: estimators.core.trends:responses
equation-7:
  what: The errors as a mixture of those shocks.
  see: trompieri_castelar_linhares-route
equation-8:
  what: The requirement that only the permanent shocks have lasting effects.
  see: trompieri_castelar_linhares-route
  code: estimators.core.trends:long_run
equation-9:
  what: The levels in terms of the permanent shocks.
  see: trompieri_castelar_linhares-route
equation-10:
  what: The common trends, which add up the permanent shocks.
  see: trompieri_castelar_linhares-route core-toy-trend
equation-11:
  what: The levels as the common trends plus a stationary part.
  see: trompieri_castelar_linhares-route
  code: estimators.core.permanent:long_run_forecast
equation-12:
  what: Lasting effects must leave the relations as they were.
  see: core-naming core-p
equation-13:
  what: The variance of the lasting effects, written in two ways. The paper's next equation is numbered (15).
  same: core-impact
  code: estimators.core.trends:long_run
equation-15:
  what: The permanent shocks, recovered from the residuals.
  see: trompieri_castelar_linhares-recovering
  code: estimators.core.result:CommonTrendsResult.shocks
section-3:
  what: The four quarterly series, from 1994 to 2007.
  see: core-data
  code: papers.trompieri_castelar_linhares.reading:variables
figure-1:
  what: The four series.
  see: fig-data
section-3.1:
  what: The tests that each series has a unit root.
  see: core-found
  code: estimators.core.unit_root:adf estimators.core.unit_root:unit_root_with_impulse
table-1:
  what: Dickey-Fuller statistics for each series' difference and level, with their 5% critical values. A statistic below its critical value rejects a unit root. Inflation's critical value is simulated, so its match allows for noise.
  code: papers.trompieri_castelar_linhares.tables:estimates
section-3.2:
  what: The test of how many relations there are, and the two that the authors choose.
  see: core-trace core-money core-fisher-relation fig-relations
  code: estimators.core.rank:rank_test
table-2:
  what: The trace test with its critical values. Then come output's coefficient in the relation for money, inflation's in that for interest, and the likelihood-ratio test of their form.
  code: papers.trompieri_castelar_linhares.steps:estimate papers.trompieri_castelar_linhares.tables:estimates
section-4:
  what: The two trends, named real and nominal, and the core that they give.
  see: core-naming core-found
equation-16:
  what: The two trends as random walks with drift.
  see: trompieri_castelar_linhares-route
equation-17:
  what: The model for the four series, with no lasting effect of the nominal shock on output.
  see: core-p
  code: estimators.core.trends:long_run
equation-18:
  what: The core, as the first value of inflation plus the effects of both trends. The chapter uses the long-run forecast instead.
  see: trompieri_castelar_linhares-anchor core-definition
  code: estimators.core.permanent:anchored
table-3:
  what: The lasting effect of each permanent shock, with its standard error in brackets.
  see: tab-impacts
  code: estimators.core.result:CommonTrendsResult.long_run_impact estimators.core.result:CommonTrendsResult.bootstrap
table-4:
  what: Each kind of shock's share in the variance of a series' forecast errors, by the number of quarters ahead. Standard errors are in brackets.
  code: estimators.core.result:CommonTrendsResult.fevd
section-5:
  what: Three conditions for a good core, tested on the paper's core and on two of the central bank's.
  see: core-conditions
  code: estimators.core.evaluation:core_conditions
equation-19:
  what: Inflation as the core plus a passing gap.
  same: core-parts
equation-20:
  what: The regression which tests that inflation moves toward the core.
  same: core-attraction
  code: estimators.core.evaluation:core_conditions
equation-21:
  what: The regression which tests that the core does not move toward inflation.
  same: core-chasing
  code: estimators.core.evaluation:core_conditions
equation-22:
  what: Why a stationary gap means that inflation moves one for one with the core.
  same: core-bias
figure-2:
  what: The three cores. The chapter's widget draws each one beside inflation.
  see: core-conditions
table-5:
  what: The p-values of the five tests. A good core rejects "unit root" and "no attraction", and none of the other three.
  see: tab-conditions
  code: estimators.core.evaluation:core_conditions
section-6:
  what: The contest to forecast 2008, with an ARIMA model for each core and for inflation itself.
  see: core-contest
  code: papers.trompieri_castelar_linhares.steps:reading papers.trompieri_castelar_linhares.arima:next_year
graph-1:
  what: The four forecasts, and what happened.
  see: fig-2008
table-6:
  what: The forecasts for each quarter. Beneath them are the root mean squared error, the mean absolute error, the same in percent, and Theil's coefficient.
  see: tab-2008
  code: estimators.core.evaluation:forecast_errors
table-7:
  what: The same for inflation accumulated since the start of the year.
  see: tab-2008
  code: papers.trompieri_castelar_linhares.tables:estimates
section-7:
  what: The conclusions, and a closing suggestion on how to set the inflation target.
  see: core-verdict scorecard
  code: papers.trompieri_castelar_linhares.study:TrompieriCastelarLinhares.evidence
appendix:
  what: How to compute $C(1)$ from a VAR in stationary variables.
  see: trompieri_castelar_linhares-restricted
  code: estimators.core.trends:long_run
text:
  what: The two correlations with which section 3.2 motivates its relations.
  code: papers.trompieri_castelar_linhares.entries:results
