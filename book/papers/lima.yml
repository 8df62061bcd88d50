section-1:
  what: The aim, the six monthly series and their seasonal adjustment, and how a VAR differs from the older structural models.
  see: bvar-data
  code: papers.lima.reading:four_variables
  omitted: Public debt and savings deposits, which we could not obtain for these years.
section-2:
  what: A VAR as the reduced form of a structural model.
  see: bvar-causes lima-structural
equation-1:
  what: The structural model, in which the data depend on their own past and on shocks that have an economic meaning.
  see: lima-structural
equation-2:
  what: The VAR, whose errors are the one-step surprises.
  see: lima-structural bvar-invented
section-3:
  what: Two objections to using a VAR for policy, and the assumptions that meet them.
  see: bvar-causes bvar-ordering
equation-3:
  what: The link between the surprises and the structural shocks. The chapter writes it solved for the surprises.
  same: bvar-impact
  see: lima-structural
  code: estimators.bvar.identification:ldl
equation-3′:
  what: The data as a sum of past surprises, whose weights are the impulse responses.
  see: lima-structural bvar-responses
  code: estimators.responses:moving_average
section-4:
  what: Priors that have hyperparameters, and the choice between averaging over those and tuning them.
  see: bvar-empirical bvar-averaging
  code: estimators.bvar.model:DriftingVAR.fit estimators.bvar.model:DriftingVAR.sample
section-5:
  what: One equation with a local trend and drifting coefficients, in state-space form. It opens with a warning about fitting the equations one at a time.
  see: bvar-varying lima-system
  code: estimators.bvar.kalman:kalman
equation-6:
  what: How the state moves from one month to the next. Our copy of the paper has no equations numbered (4) or (5).
  same: bvar-state
  code: estimators.bvar.kalman:kalman
equation-7:
  what: How the month's observation depends on the state.
  same: bvar-state
  code: estimators.bvar.kalman:regressors
section-6:
  what: The fourteen hyperparameters of each equation.
  see: bvar-fourteen tab-hyper
  code: estimators.bvar.prior:DriftPrior
section-6.1:
  what: The prior means and variances of the starting state.
  see: bvar-prior
  code: estimators.bvar.kalman:prior_moments
section-6.2:
  what: The variances of the state's steps, and the one-variable models that the prior includes.
  see: bvar-drift bvar-walk
  code: estimators.bvar.kalman:prior_moments
section-7:
  what: The likelihood from the filter's surprises, and the decision to minimise Theil's U instead.
  see: bvar-likelihood bvar-theil
  code: estimators.bvar.search:best_prior
section-8:
  what: The tuned hyperparameters, and the race against three simpler models.
  see: bvar-found
  code: papers.lima.steps:estimate
table-1:
  what: The tuned hyperparameters, with a column for each equation. Very different values fit almost equally well, so do not expect ours to resemble his. The chapter's table says what each row is.
  see: tab-hyper fig-hyper
  code: papers.lima.tables:laid_out
table-2:
  what: Theil's U for each series under four models. Lower is better, and a random walk scores one.
  code: estimators.bvar.model:DriftingVAR.compare
table-3:
  what: Each equation's drifting intercept, or level, and its fitted value, in the last month. Ours ends five months before his.
  code: papers.lima.tables:laid_out
section-9:
  what: The six equations as one system, and its responses to shocks while the coefficients are held still.
  see: bvar-ordering bvar-held
  code: estimators.bvar.fitted:FittedVAR.responses
equation-8:
  what: The system, with a level and six lags. The chapter writes one row of it.
  same: bvar-equation
  code: estimators.bvar.model:DriftingVAR
equation-9:
  what: The coefficients follow random walks.
  same: bvar-drift
equation-10:
  what: Each level moves by its slope, and by a random step.
  same: bvar-drift
equation-11:
  what: The slopes follow random walks.
  same: bvar-drift
equation-8′:
  what: The future as today's forecast plus the surprises to come. The recursion for their weights follows it.
  see: bvar-responses lima-structural
  code: estimators.bvar.dynamics:response_paths
table-4:
  what: The covariances and correlations of the surprises. Our scan misreads many of these, so the table shows them as we repaired them.
  see: bvar-scan
  code: estimators.bvar.fitted:FittedVAR.sigma
section-10:
  what: What the responses say about money, prices and debt.
  see: bvar-found lima-findings
  code: papers.lima.steps:reading
table-5:
  what: The response of the price level, in percent. Each row is a month, counting that of the shock as the first, and each column is a shock.
  see: fig-responses
  code: estimators.bvar.result:DriftingVARResult.irf
table-6:
  what: The response of the stock of money.
  code: estimators.bvar.result:DriftingVARResult.irf
table-7:
  what: The response of the interest rate, in points. Tuning has shut the other variables out of our equation.
  code: estimators.bvar.result:DriftingVARResult.irf
table-8:
  what: The response of employment, for which industrial production stands in.
  code: estimators.bvar.result:DriftingVARResult.irf
table-9:
  what: The response of public debt.
  omitted: We lack that series for these years. The printed responses are drawn below.
table-10:
  what: The response of savings deposits.
  omitted: We lack that series for these years. The printed responses are drawn below.
graph-1:
  what: The responses of Tables 5 to 10, as a grid of small charts. We draw the whole grid below.
  see: fig-responses
  code: papers.lima.reading:printed_responses
graph-2:
  what: The paper's second chart of those responses, which our grid also covers.
  code: papers.lima.reading:printed_responses
section-11:
  what: The conclusions, on the method and on the shock to money.
  see: bvar-verdict scorecard
  code: papers.lima.study:Lima.evidence
