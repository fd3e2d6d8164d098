from pages.frame.model_page import model_page
from pages.views.aging_standby import VIEW

model_page(VIEW)
